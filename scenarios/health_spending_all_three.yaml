description: All three trends slow after 2005. Gaudette's scenario 4.
extends: health_spending
parameters:
  health_spending.curative_growth: {scale: 0.5, from: 2010}
  health_spending.kept_growth: {value: 0, from: 2010}
  health_spending.income_growth: {value: 0.0439, from: 2010}

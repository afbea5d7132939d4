description: Health stops wearing faster after 2005. Gaudette's scenario 2.
extends: health_spending
parameters:
  health_spending.kept_growth: {value: 0, from: 2010}

description: Incomes grow more slowly after 2005. Gaudette's scenario 3.
extends: health_spending
parameters:
  health_spending.income_growth: {value: 0.0439, from: 2010}

description: US medical spending if incomes grow more slowly after 2005. Scenario 3 of Gaudette (2013).
extends: health_spending
parameters:
  health_spending.income_growth: {value: 0.0439, from: 2010}

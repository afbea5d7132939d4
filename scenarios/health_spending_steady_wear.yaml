description: US medical spending if the rate at which health wears out stops rising after 2005. Scenario 2 of Gaudette (2013).
extends: health_spending
parameters:
  health_spending.kept_growth: {value: 0, from: 2010}

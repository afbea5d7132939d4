description: US medical spending if the trends in income, curative care and the wear of health all slow after 2005. Scenario 4 of Gaudette (2013).
extends: health_spending
parameters:
  health_spending.curative_growth: {scale: 0.5, from: 2010}
  health_spending.kept_growth: {value: 0, from: 2010}
  health_spending.income_growth: {value: 0.0439, from: 2010}

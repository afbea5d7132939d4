description: US medical spending if curative care improves half as fast after 2005. Scenario 1 of Gaudette (2013).
extends: health_spending
parameters:
  health_spending.curative_growth: {scale: 0.5, from: 2010}

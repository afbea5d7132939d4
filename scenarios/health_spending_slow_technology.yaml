description: Curative care improves half as fast after 2005. Gaudette's scenario 1.
extends: health_spending
parameters:
  health_spending.curative_growth: {scale: 0.5, from: 2010}

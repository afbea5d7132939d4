description: Prevention does 20% less from 2010, and care of the chronically ill does the same in all.
extends: health_spending
parameters:
  health_spending.preventive_effect: {scale: 0.8, from: 2010}
  # This offsets it, given five periods of growth in the curative effect.
  health_spending.curative_effect: {scale: 1.1864, from: 2010}

description: US medical spending if preventive care is 20% less effective from 2010, with curative care raised to offset that for the chronically ill.
extends: health_spending
parameters:
  health_spending.preventive_effect: {scale: 0.8, from: 2010}
  # This offsets it, given five periods of growth in the curative effect.
  health_spending.curative_effect: {scale: 1.1864, from: 2010}

description: US medical spending if preventive care is 20% more effective from 2010, with curative care lowered to offset that for the chronically ill.
extends: health_spending
parameters:
  health_spending.preventive_effect: {scale: 1.2, from: 2010}
  # This offsets it, given five periods of growth in the curative effect.
  health_spending.curative_effect: {scale: 0.8136, from: 2010}

description: US medical spending with the parameters printed in Gaudette (2013), which do not reproduce its baseline.
extends: health_spending
parameters:
  health_spending.discount_factor: {value: 0.951, basis: calibrated, source: &printed "Gaudette (2013), table 3.2"}
  health_spending.preventive_effect: {value: 8.126, basis: calibrated, source: *printed}
  health_spending.curative_effect: {value: 1.066, basis: calibrated, source: *printed}
  health_spending.care_power: {value: 0.0015, basis: calibrated, source: *printed}
  health_spending.curative_growth: {value: 0.107, basis: calibrated, source: *printed}
  health_spending.care_unit: {value: 1, basis: assumed, source: The thesis prints none}
  health_spending.starts_from_survey: {value: true, basis: assumed, source: "Gaudette (2013), table 3.1"}
  health_spending.most_wealth: {value: 100e6, basis: assumed, source: A setting}

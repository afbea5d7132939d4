description: Waiting times for health care in Quebec to 2050, with the parameters printed in Gaudette (2013).
extends: care_waiting_times
parameters:
  care_economy.wage: {value: 33.33, basis: calibrated, source: &printed "Gaudette (2013), table 1.2"}
  care_economy.tax_rate: {value: 0.10674, basis: calibrated, source: *printed}
  care_economy.unit_cost: {value: 25_562.8, basis: calibrated, source: *printed}
  care_economy.wear_shock_mean: {value: 58.5, basis: calibrated, source: *printed}
  care_economy.wear_shock_sd: {value: 24.1, basis: calibrated, source: *printed}
  care_economy.care_effect: {value: 0.0666667, basis: calibrated, source: *printed}
  care_economy.treats_new_wear: {value: false, basis: assumed, source: "Gaudette (2013), as printed"}
  care_economy.hours_in_year: {value: 8760, basis: assumed, source: The thesis prints none}

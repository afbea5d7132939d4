parameters:
  leisure_weight: {value: 0.67, basis: assumed, source: &printed "Gaudette (2013), table 1.2"}
  risk_aversion: {value: 0.5, basis: assumed, source: *printed}
  discount_factor: {value: 0.96, basis: assumed, source: &unprinted "The thesis prints none"}
  interest: {value: 0.04, basis: assumed, source: *unprinted}
  most_savings: {value: 500_000, basis: assumed, source: *printed}
  savings_points: {value: 51, basis: assumed, source: *printed}
  pension: {value: 10_319.5, basis: observed, source: *printed}
  retirement_age: {value: 65, basis: observed, source: *printed}
  fee: {value: 0, basis: observed, source: Public care is free}
  tolerance: {value: 0.01, basis: assumed, source: A setting}

  fatal_health: {value: 0.4, basis: assumed, source: *printed}
  health_levels: {value: 12, basis: assumed, source: *printed}
  rounding: {value: split, basis: assumed, source: *unprinted}
  wear_power: {value: 1, basis: calibrated, source: *printed}
  care_power: {value: 1, basis: calibrated, source: *printed}
  care_shock_mean: {value: -0.55, basis: calibrated, source: *printed}
  care_shock_sd: {value: 0.109, basis: calibrated, source: *printed}
  care_shock_helps: {value: true, basis: assumed, source: "Gaudette (2013), as printed"}
  treats_new_wear:
    value: true
    basis: assumed
    source: As printed, care is useless in full health, yet the thesis has everyone over 65 using it
  shock_points: {value: 15, basis: assumed, source: *printed}
  shock_span: {value: 3, basis: assumed, source: *printed}

  people:
    file: people.csv
    basis: calibrated
    source: Quebec's single ages, raked to the Canadian Community Health Survey 2005, in Gaudette (2013), tables 1.1 and 2.1
  health: {file: health.csv, basis: calibrated, source: The distribution of most entropy that has the margins of those tables}
  official_mortality: {file: mortality.csv, basis: observed, source: "Statistics Canada, table 13-10-0837, for Canada in 2005"}
  target_users: {value: 0.538, basis: observed, source: "Canadian Community Health Survey 2005, in Gaudette (2013), table 1.1"}
  target_gdp: {value: 272e9, basis: observed, source: &targets "Gaudette (2013), appendix A"}
  target_care_spending: {value: 19e9, basis: observed, source: *targets}
  target_hours: {value: 1613.5, basis: calibrated, source: &baseline "Gaudette (2013), the baseline"}
  target_wait: {value: 0.0671201, basis: calibrated, source: *printed}
  target_life_expectancy: {value: 80.6, basis: calibrated, source: *baseline}

  hours_in_year: {value: 7094.55, basis: calibrated, source: &loop eventsim recalibrate}
  wage: {value: 33.3556, basis: calibrated, source: *loop}
  tax_rate: {value: 0.106768, basis: calibrated, source: *loop}
  unit_cost: {value: 23557.0, basis: calibrated, source: *loop}
  wear_shock_mean: {value: 64.9162, basis: calibrated, source: *loop}
  wear_shock_sd: {value: 28.011, basis: calibrated, source: *loop}
  care_effect: {value: 0.14591, basis: calibrated, source: *loop}

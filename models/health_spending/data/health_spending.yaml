parameters:
  interest: {value: 0.04, basis: assumed, source: &printed "Gaudette (2013), table 3.2"}
  risk_aversion: {value: 0.0722, basis: calibrated, source: *printed}
  deductible: {value: 0, basis: assumed, source: *printed}
  copayment: {value: 0.2, basis: assumed, source: *printed}

  full_health: {value: 191.5, basis: calibrated, source: *printed}
  kept_health: {value: 0.995, basis: calibrated, source: *printed}
  ageing: {value: 0.023, basis: calibrated, source: *printed}
  chronic_loss: {value: 7.62, basis: calibrated, source: *printed}
  survival_scale: {value: 0.16, basis: calibrated, source: *printed}
  survival_power: {value: 0.64, basis: calibrated, source: *printed}
  onset_scale: {value: 0.235, basis: calibrated, source: *printed}
  onset_power: {value: 0.525, basis: calibrated, source: *printed}
  kept_growth: {value: -0.0029, basis: calibrated, source: *printed}
  income_growth: {value: 0.1039, basis: observed, source: *printed}

  discount_factor: {value: 0.876881, basis: calibrated, source: &fit eventsim recalibrate}
  preventive_effect: {value: 2.26152, basis: calibrated, source: *fit}
  curative_effect: {value: 0.296788, basis: calibrated, source: *fit}
  care_power: {value: 0.405205, basis: calibrated, source: *fit}
  curative_growth: {value: 0.0141854, basis: calibrated, source: *fit}
  care_unit: {value: 1000, basis: assumed, source: The thesis prints none}

  people:
    breaks: &ages [25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95]
    value: [21564, 19772, 17273, 13891, 11523, 10921, 11282, 10875, 9271, 7473, 5447, 3331, 1697, 676, 181]
    scale: 1000
    basis: observed
    source: &survey "Gaudette (2013), table 3.1"
  income:
    breaks: *ages
    value: [32.6, 40.4, 49.2, 57.5, 59.2, 58.5, 57.2, 52.7, 38.3, 34.9, 28.0, 27.2, 27.0, 24.9, 14.9]
    scale: 1000
    basis: observed
    source: *survey
  wealth:
    breaks: *ages
    value: [33.7, 66.8, 117.1, 147.2, 186.7, 203.7, 228.5, 195.1, 206.7, 181.1, 162.7, 140.6, 204.3, 65.3, 26.2]
    scale: 1000
    basis: observed
    source: *survey
  health:
    breaks: *ages
    value: [95, 94, 95, 92, 90, 83, 84, 69, 70, 67, 59, 52, 52, 41, 41]
    basis: observed
    source: *survey
  chronic:
    breaks: *ages
    value: [0.092, 0.114, 0.136, 0.171, 0.215, 0.245, 0.286, 0.354, 0.395, 0.422, 0.464, 0.447, 0.452, 0.263, 0.361]
    basis: observed
    source: *survey
  starts_from_survey:
    value: false
    basis: assumed
    source: The survey is far healthier than the model's people, whose decline from it would pass for a trend
  entrants: {value: 21_564_000, basis: assumed, source: As in 1985. The thesis prints no later cohort's size}
  population: {value: 0, basis: assumed, source: None is given}
  gdp_per_head: {value: 29_900, basis: calibrated, source: "From the thesis's spending and share of GDP in 2050"}

  health_points: {value: 41, basis: assumed, source: &setting A setting}
  wealth_points: {value: 41, basis: assumed, source: *setting}
  spending_points: {value: 41, basis: assumed, source: *setting}
  most_wealth: {value: 20e6, basis: assumed, source: *setting}
  least_spending: {value: 10, basis: assumed, source: *setting}
  most_spending: {value: 1e6, basis: assumed, source: *setting}

  target_life_expectancy: {value: 74.7, basis: observed, source: "Gaudette (2013), for the United States"}
  target_first_spending: {value: 3630, basis: calibrated, source: &baseline "Gaudette (2013), section 3.5.1"}
  target_later_spending: {value: 6500, basis: calibrated, source: *baseline}

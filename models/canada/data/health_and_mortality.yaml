parameters:
  by_disability: {value: level, basis: assumed, source: A setting}
  by_utility: {value: false, basis: assumed, source: A setting}
  level_risk:
    value: {none: 1, mild: 1.3, moderate: 1.8, severe: 2.8, institution: 4.5}
    basis: assumed
    source: Within the range for limitations in Boisclair and others (2019), table 4.4
  institution_risk: {value: 2.5, basis: assumed, source: "Within the range in Boisclair and others (2019), table 4.4, against everyone else of that age"}
  utility_gradient: {value: 1.6, basis: assumed, source: Five times the risk at an index of 0}
  alignment: {file: calibrated/health_and_mortality.alignment.csv, basis: calibrated, source: Aligned to the life tables}

targets:
  mean_risk:
    {table: mean_health_risk, measure: risk, value: 1, at: {sex: "*", period: "*", age_group: "*"},
     tolerance: 1%, aligns: health_and_mortality.alignment, source: The life tables}

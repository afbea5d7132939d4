parameters:
  change:
    value:
      {constant: 0.2, age: 0.008, current: 0.3, previous: 0.1, volatility: 0.6,
       born_abroad: -0.05, student: -0.1, employed: -0.1, in_couple: -0.05, education_university: -0.1,
       disability_mild: 0.8, disability_moderate: 1, disability_severe: 1.2, disability_institution: 1.2}
    basis: assumed
    source: Poor health changes more often than good. LifePaths' overview names the terms, but gives no values
  shortfall:
    value:
      {constant: -1.33, age_up_to_75: 0.002, age_above_75: 0.004, current: 0.3, previous: 0.1, frailty: 0.2,
       born_abroad: -0.03, student: -0.03, employed: -0.06, in_couple: -0.05,
       education_secondary: -0.03, education_college: -0.04, education_university: -0.08,
       disability_mild: 0.35, disability_moderate: 0.55, disability_severe: 0.75, disability_institution: 0.85}
    basis: assumed
    source: Disability accounts for most of the decline with age
  noise: {value: 0.35, basis: assumed, source: Most people are near full health and a few far below it}
  level: {file: calibrated/utility.level.csv, basis: calibrated, source: Aligned to the mean of 2013-2014}
  low: {value: 0.7, basis: assumed, source: A usual cut for severe limitation}

targets:
  mean_shortfall:
    {table: household_utility, measure: shortfall, value: 0.137, tolerance: 0.003, aligns: utility.level, elasticity: 2,
     source: "A mean HUI3 of 0.863, in Guertin and others, CMAJ 190:E155"}

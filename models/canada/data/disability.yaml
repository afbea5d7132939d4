parameters:
  onset_rate:
    file: calibrated/disability.onset_rate.csv
    basis: calibrated
    source: Aligned by age to the survey of 2006. The gap between the sexes is assumed, and so is the lack of a trend
  progression_rate:
    value: {female: &worse {0-64: 0.06, 65-74: 0.08, 75-84: 0.12, 85+: 0.18}, male: *worse}
    basis: assumed
    source: About two in five of the disabled are severely so
  recovery_rate:
    value: {female: &better {0-44: 0.16, 45-64: 0.12, 65-74: 0.09, 75-84: 0.06, 85+: 0.04}, male: *better}
    basis: assumed
    source: Recovery grows rarer with age
  admission_rate:
    file: calibrated/disability.admission_rate.csv
    basis: calibrated
    source: Aligned by age to the share in institutions. The gap between the sexes is assumed, and so is the lack of a trend
  risk:
    value:  # To none, mild, moderate, severe and institution
      none: [0, 0.6, 0.25, 0.15, 0.1]
      mild: [1, 0, 0.8, 0.3, 0.4]
      moderate: [0.4, 0.6, 0, 1, 1.2]
      severe: [0.12, 0.1, 0.3, 0, 4]
      institution: [0, 0, 0, 0, 0]
    basis: assumed
    source: Most moves are by one level
  memory:
    value:
      none: [1.3, 1, 1, 1, 1]
      mild: [0.8, 2, 1.3, 1.2, 1]
      moderate: [0.6, 1, 2.5, 1.5, 1.2]
      severe: [0.5, 0.8, 1.5, 3, 1.5]
      institution: [1, 1, 1, 1, 1]
    basis: assumed
    source: A new disability passes most easily, and an old one comes back

targets:
  in_2006:
    {table: household_disability, measure: prevalence, file: targets/disability_in_2006.csv, at: {period: 2004-2008},
     tolerance: 0.01, aligns: disability.onset_rate, link: logit, elasticity: 0.9,
     source: &survey "Statistics Canada, Participation and Activity Limitation Survey"}
  in_2001:
    {table: household_disability, measure: prevalence, file: targets/disability_in_2001.csv, at: {period: 1999-2003},
     tolerance: 0.01, source: *survey}
  institutions:
    {table: institutions, measure: share, file: targets/institutions.csv, tolerance: 10%,
     aligns: disability.admission_rate, link: logit,
     source: "The National Population Health Survey, in Boisclair and others (2019), table 2.15"}

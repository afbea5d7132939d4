parameters:
  limitations:
    value:  # None, cognitive, IADL, ADL, cognitive and IADL, ADL and IADL, all three
      none: [1, 0, 0, 0, 0, 0, 0]
      mild: [0.9, 0.02, 0.08, 0, 0, 0, 0]
      moderate: [0.62, 0.04, 0.3, 0.02, 0, 0.02, 0]
      severe: [0.2, 0.03, 0.5, 0.02, 0.04, 0.18, 0.03]
      institution: [0, 0, 0.1, 0, 0.1, 0.45, 0.35]
    basis: assumed
    source: &overall "Chosen to give about the shares in Boisclair and others (2019), table 3.5"
  home_care: {value: {none: 0.025, mild: 0.1, moderate: 0.2, severe: 0.5, institution: 0}, basis: assumed, source: *overall}

targets:
  diseases_by_age:
    {table: prevalence, measure: prevalence, file: ../../compas/data/targets/diseases_by_age.csv, at: {year: 2010},
     tolerance: 0.02, source: "The National Population Health Survey, in Boisclair and others (2019), table 2.7"}

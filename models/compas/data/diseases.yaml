parameters:
  initial:
    file: diseases.initial.csv
    basis: calibrated
    source: Solved to meet Boisclair and others (2019), tables 2.19 (2.7 for dementia) and 3.5. The slopes are assumed from tables 4.2 and 4.3
  onset: {file: diseases.onset.csv, basis: observed, source: "Boisclair and others (2019), table 4.2"}
  remission: {file: diseases.remission.csv, basis: observed, source: "Boisclair and others (2019), table 4.3"}
  onset_level:
    {value: 1, uncertainty: {distribution: lognormal, cv: 0.1},
     basis: assumed, source: "A setting, with an illustrative uncertainty"}

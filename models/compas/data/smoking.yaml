parameters:
  initial:
    file: smoking.initial.csv
    basis: calibrated
    source: Solved to meet Boisclair and others (2019), tables 2.20, 3.5 and 5.4. The slopes are assumed from table 4.5
  equation: {file: smoking.equation.csv, basis: observed, source: "Boisclair and others (2019), table 4.5"}
  level:
    {value: 1, uncertainty: {distribution: lognormal, cv: 0.1},
     basis: assumed, source: "A setting, with an illustrative uncertainty"}

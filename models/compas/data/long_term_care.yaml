parameters:
  initial:
    file: long_term_care.initial.csv
    basis: calibrated
    source: Solved to meet Boisclair and others (2019), tables 2.15 and 3.5. The slopes are assumed from table 4.8
  equation: {file: long_term_care.equation.csv, basis: observed, source: "Boisclair and others (2019), table 4.8"}

parameters:
  initial:
    file: disability.initial.csv
    basis: calibrated
    source: Solved to meet Boisclair and others (2019), tables 2.10 and 3.5. The slopes are assumed from table 4.7
  equation: {file: disability.equation.csv, basis: observed, source: "Boisclair and others (2019), table 4.7"}

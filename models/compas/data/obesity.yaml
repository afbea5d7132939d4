parameters:
  initial:
    file: obesity.initial.csv
    basis: calibrated
    source: Solved to meet Boisclair and others (2019), tables 2.21, 3.5 and 5.4. The slopes are assumed from table 4.6
  equation: {file: obesity.equation.csv, basis: observed, source: "Boisclair and others (2019), table 4.6"}

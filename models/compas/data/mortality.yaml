parameters:
  equation: {file: mortality.equation.csv, basis: observed, source: "Boisclair and others (2019), table 4.4"}
  alignment: {file: calibrated/mortality.alignment.csv, basis: calibrated, source: Aligned to the life tables}
  improvement: {file: mortality.improvement.csv, basis: assumed, source: "Boisclair and others (2019), table 6.1"}

targets:
  death_rates:
    {table: expected_death_rates, measure: rate, file: targets/death_rates.csv, at: {mode: "*"}, tolerance: 1%,
     aligns: mortality.alignment, source: "Statistics Canada, table 13-10-0837"}

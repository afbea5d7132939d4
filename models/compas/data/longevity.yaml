targets:
  quebec_at_30:
    {table: life_expectancy, measure: at_30, file: targets/life_expectancy_at_30.csv, at: {region: quebec},
     tolerance: 1, source: &paper Boisclair and others (2019)}
  quebec_at_65:
    {table: life_expectancy, measure: at_65, file: targets/life_expectancy_at_65.csv, at: {region: quebec},
     tolerance: 1, source: *paper}

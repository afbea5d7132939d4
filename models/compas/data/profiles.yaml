targets:
  initial_population:
    {table: initial_population, measure: percent, file: targets/initial_population.csv, tolerance: 1.5,
     role: calibration, source: &first "Boisclair and others (2019), table 3.5"}
  initial_age: {table: initial_shares, measure: mean_age, value: 53.2, tolerance: 1.5, source: *first}
  initial_population_by_age:
    {table: initial_population, measure: percent, file: targets/initial_population_by_age.csv, tolerance: 2,
     role: calibration, source: "The Canadian Community Health Survey, in Boisclair and others (2019), tables 2.19 to 2.22"}
  entering_cohorts:
    {table: entering_cohorts, measure: percent, file: targets/entering_cohorts.csv, tolerance: 1.5,
     source: "Boisclair and others (2019), table 5.4"}
  diseases_by_age:
    {table: prevalence, measure: prevalence, file: targets/diseases_by_age.csv, at: {year: 2010}, tolerance: 0.02,
     role: calibration, source: "The National Population Health Survey, in Boisclair and others (2019), table 2.7. Only dementia is fitted to it"}
  needs_by_age:
    {table: prevalence, measure: prevalence, file: targets/needs_by_age.csv, at: {year: 2010}, tolerance: 0.02,
     role: calibration, source: "The National Population Health Survey, in Boisclair and others (2019), tables 2.10 and 2.15"}

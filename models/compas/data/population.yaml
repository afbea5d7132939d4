parameters:
  people:
    file: population.people.csv
    basis: observed
    source: Statistics Canada's estimates, interpolated to 1 January 2010 and shared out as the provinces were that July
  immigrant: {file: population.immigrant.csv, basis: calibrated, source: "Solved to meet Boisclair and others (2019), tables 2.22 and 3.5"}
  education: {file: population.education.csv, basis: calibrated, source: "Solved to meet Boisclair and others (2019), tables 2.18, 2.22 and 3.5"}

targets:
  from_30: {table: population, measure: population, file: targets/population.csv, tolerance: 4%, source: &paper "Boisclair and others (2019), table 6.2"}
  by_age: {table: population, measure: population, file: targets/population_by_age.csv, tolerance: 5%, source: *paper}

parameters:
  transitions: {file: transitions.csv, basis: observed, source: "Denton and Spencer (2011), with each row scaled to add up to 1"}
  life_table: {file: life_table.csv, kind: rate, basis: observed, source: "Statistics Canada, catalogue 84-537-XIE, for 2000-2002"}
  start: {value: {female: &healthy [1, 0, 0, 0, 0, 0, 0, 0, 0], male: *healthy}, basis: assumed, source: "As in Denton and Spencer (2011)"}
  use:
    file: use.csv
    same_for: sex
    basis: assumed
    source: The paper prints none. These add the effects in Boisclair and others (2019), table 7.1, to the means of its table 2.15

targets:
  vectors:
    {table: experiment_vectors, measure: percent, file: targets/vectors.csv, at: {experiment: sc0}, tolerance: 0.1,
     role: calibration, source: "Denton and Spencer (2011), table 3"}
  experiments_at_70:
    {table: experiment_vectors, measure: percent, file: targets/experiments_at_70.csv, at: {age_group: 70-74},
     tolerance: 0.1, role: calibration, source: "Denton and Spencer (2011), table 4"}
  life_expectancy_at_20:
    {table: experiments, measure: life_expectancy, file: targets/life_expectancy_at_20.csv, tolerance: 0.05,
     role: calibration, source: &longevity "Denton and Spencer (2011), table 5"}
  life_expectancy_at_65:
    {table: experiments, measure: life_expectancy_at_65, file: targets/life_expectancy_at_65.csv, tolerance: 0.05,
     role: calibration, source: *longevity}
  hospital: {table: experiments, measure: hospital_index, file: targets/hospital_index.csv, source: &use "Denton and Spencer (2011), table 6"}
  family_doctor: {table: experiments, measure: family_doctor_index, file: targets/family_doctor_index.csv, source: *use}
  eye_specialist: {table: experiments, measure: eye_specialist_index, file: targets/eye_specialist_index.csv, source: *use}
  other_doctor: {table: experiments, measure: other_doctor_index, file: targets/other_doctor_index.csv, source: *use}

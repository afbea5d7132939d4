headlines:
  population: {table: population, measure: population, at: {year: 2050}}
  life_expectancy: {table: life_expectancy, measure: at_birth, at: {year: 2050}}
  fertility: {table: total_fertility, measure: total_fertility, at: {year: 2050}}
  employment: {table: employment, measure: employment_rate, at: {year: 2050}}
  pensions: {table: public_pensions, measure: spending_constant, at: {year: 2050, programme: oas}}
  graduates: {table: attainment, measure: university, at: {year: 2050, age_group: 30-34}}
charts:
  population: {}
  population_by_education: {}
  life_expectancy: {}
  utility_by_age: {}
  employment: {}
  public_pensions: {measure: spending_constant}
  disability_by_age: {}
  replacement_rates: {measure: all_income, along: quintile, series: sex}
at: {year: 2025, period: 2025, cohort: 1960}
percentages:
  [attainment, attainment_by_cohort, employment_rate, job_turnover, young_workers, outside_marriage,
   childless, second_after_first, third_after_second, fourth_after_third, disability_by_age,
   prevalence, share, members, part_time, owners, quitting, under_a_month, students, saving_nothing,
   separated, divorced, replacement_rates, low_income.seniors, low_income.senior_women,
   low_income.senior_men, low_income.everyone, common_law]
bands:
  [all-events, residence, lives_in, education, credential, marital_status, children_at_home, work,
   disability_level, total_income, cpp_pension, oas, gis]
relatives: [partner, mother, father]
relative_bands: [education, marital_status]
routine:
  [fiscal_year.closing, fiscal_year.assessment, fiscal_year.settlement, utility.birthday,
   earnings.anniversary, cpp.birthday, jobs.change, jobs.new_stage, schooling.calendar,
   student_work.summer, student_work.autumn, student_work.change, housing.new_household,
   parental_leave.plan, allowance.coming_of_age, post_secondary.end_of_stretch]

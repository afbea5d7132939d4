headlines:
  population: {table: population, measure: population, at: {year: 2050}}
  life_expectancy: {table: life_expectancy, measure: at_65, at: {year: 2050}}
  diabetes: {table: prevalence, measure: prevalence, at: {year: 2050, condition: diabetes}}
  disability: {table: prevalence, measure: prevalence, at: {year: 2050, condition: any_disability}}
  costs: {table: care_costs, measure: total, at: {year: 2050}}
  per_head: {table: care_costs, measure: per_head, at: {year: 2050}}
charts:
  population: {kind: pyramid}
  life_expectancy: {measure: at_65, series: sex}
  prevalence: {along: condition}
  care_costs: {measure: total, series: age_group}
  care_use: {series: age_group}
  deaths_by_age: {kind: surface}
at: {year: 2030}
percentages:
  [prevalence, in_hospital, medication, formal_only, informal_only, formal_and_informal]
bands:
  [all-events, smoking, obesity, diabetes, hypertension, cancer, heart_disease, stroke, lung_disease,
   dementia, disability, care, generalist_visits, hospital_nights]
routine: [timing.review, care_use.survey]
labels:
  en:
    headlines:
      population: People aged 30 and over
      life_expectancy: Life expectancy at 65
      costs: Spending on care, in 2012 dollars
      per_head: Spending a head, in 2012 dollars
    tables:
      population: Population by age and sex
      care_costs: Costs of care
      care_use: Use of care
      conditions: People with each condition
      prevalence: Prevalence of conditions
      lives: Years lived
      entrants_shares: Characteristics of entrants
      quebec_spending: Quebec’s spending on doctors and hospitals
    measures: &conditions
      at_30: Life expectancy at 30
      at_65: Life expectancy at 65
      total: Total spending (2012 $)
      per_head: Spending per head (2012 $)
      adl: Limited in daily activities
      iadl: Limited in instrumental activities
      cognitive: Cognitive impairment
      facility: In a care facility
      obesity_class_i: Obesity, class I
      obesity_class_ii_iii: Obesity, class II or III
    levels:
      <<: *conditions
      british_columbia: British Columbia
      region.all: Canada
      obesity.none: Not obese
      class_i: Obesity, class I
      class_ii_iii: Obesity, class II or III
      cognitive_iadl: Cognitive impairment, and limited in instrumental activities
      adl_iadl: Limited in daily and instrumental activities
    states:
      adl: Limited in daily activities
      iadl: Limited in instrumental activities
      cognitive: Cognitive impairment
      care: Long-term care
      care_changes: Date drawn for a change in care
      disability_changes: Date drawn for a change in disability
      obesity_changes: Date drawn for a change in obesity
      generalist_visits: Generalist visits a year
      specialist_visits: Specialist visits a year
      hospital_nights: Nights in hospital a year
    events:
      disability.change: Change in disability
      long_term_care.change: Change in long-term care
      obesity.change: Change in obesity
      timing.review: Two-yearly review
      care_use.survey: Use of care is drawn
      smoking.initiation: Starts smoking
      smoking.cessation: Stops smoking
      smoking.reuptake: Starts smoking again
    targets:
      longevity.quebec_at_30: Life expectancy at 30 in Quebec
      longevity.quebec_at_65: Life expectancy at 65 in Quebec
      population.from_30: Population aged 30 and over
      population.by_age: Population by age

headlines:
  mean_age: {table: cohort_fertility, measure: mean_age}
  childless: {table: cohort_fertility, measure: childless}
  pregnancies: {table: births_by_union, measure: pregnancies}
charts:
  fertility_by_age: {series: measure}
  fertility_by_union: {}
  first_union_formation: {}
  births_by_union: {}
percentages: [childless, mothers]
bands: [all-events, union_status, childless, duration]
labels:
  en:
    headlines:
      mean_age: Mean age at first pregnancy
      childless: Women who stay childless
      pregnancies: First pregnancies
    tables:
      births_by_union: First pregnancies by union status
      fertility_by_union: Fertility by age and union status
    measures:
      rate: Rate per woman-year
      fertility_by_age.rate: All women
      rate_if_childless: Childless women
      reaching: Women who reach the age
    states:
      duration: Years in or out of a union
    levels:
      early_first_union: First union, under 3 years
      late_first_union: First union, 3 years or more
    events:
      mortality.old_age: Death at the last age
      fertility.pregnancy: First pregnancy

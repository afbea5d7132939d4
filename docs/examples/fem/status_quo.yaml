description: Health and spending from age 65, in the pattern of the Future Elderly Model. Every number is assumed, and only illustrates.
modules: {add: [fem.py]}
cases: 200_000
start: 2001
end: 2031
parameters:
  cohorts.entering: 0.7
  cohorts.older_by: 10
  cohorts.education: 0.4
  cohorts.smoking: 0.5
  cohorts.obesity: {constant: -1.3, trend: 0.02}
  cohorts.prevalence:
    hypertension: {constant: -0.4, age: 0.03, obese: 0.7}
    diabetes: {constant: -2, age: 0.01, obese: 1}
    heart: {constant: -1.9, age: 0.05, sex_male: 0.4}
    cancer: {constant: -2.2, age: 0.03}
    neurological: {constant: -4, age: 0.12}
    adl: {constant: -2.6, age: 0.09}
    nursing_home: {constant: -5.3, age: 0.14}
  conditions.onset:
    hypertension: {constant: -3.1, obese: 0.4}
    diabetes: {constant: -4.4, obese: 0.9, educated: -0.2}
    heart: {constant: -4.2, age: 0.04, hypertension: 0.4, years_with_diabetes: 0.04, ever_smoked: 0.3}
    cancer: {constant: -4.3, age: 0.02, ever_smoked: 0.4}
    neurological: {constant: -5.5, age: 0.09, age_above_12: 0.03}
    adl: {constant: -4.3, age: 0.07, heart: 0.4, neurological: 1, obese: 0.3}
    nursing_home: {constant: -6.5, age: 0.08, adl: 1.5, neurological: 1.2}
  mortality.risk:
    {constant: -4.9, age: 0.07, age_above_12: 0.02, sex_male: 0.3, ever_smoked: 0.3, diabetes: 0.4,
     heart: 0.5, cancer: 0.7, neurological: 0.4, adl: 0.5, nursing_home: 0.6}
  costs.spending:
    {constant: 2500, age: 60, hypertension: 600, diabetes: 2200, heart: 3000, cancer: 2500,
     neurological: 2000, adl: 3000, nursing_home: 30000, dying: 12000, heart_and_adl: 1500}
display:
  headlines:
    spending: {table: seniors, measure: spending, at: {year: 2030}}
    diabetes: {table: seniors, measure: diabetes, at: {year: 2030}}
  percentages: [diabetes, nursing_home]

description: Canada from the 1872 birth cohort to the year 2100, with the medium population projection.
model: canada
cases: 2_000_000
seed: 1
start: 1872
end: 2101
cases_stand_for: births.people
case_ends_with: dominant
individuals:
  # Whole lives that end by 2101, and have much of their retirement still ahead.
  where: {born: 1950-1999, adult_statements: 20+}
  outcomes:
    lifetime_income: &income {of: exit, value: lifetime_income, after: true}
    income_a_year: {<<: *income, per: {of: exit, value: adult_statements, after: true}}
    years_lived: exposure
  by: [sex, education, {cohort: [1950, 1960, 1970, 1980, 1990, 2000]}]
  income: income_a_year
  tolerance: {lifetime_income: 100, income_a_year: 2}

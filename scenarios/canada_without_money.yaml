description: Canada's families, education, jobs and health, without earnings, taxes, pensions or wealth. A faster run of the same lives as the scenario canada.
extends: canada
modules:
  remove: [economy, markets, fiscal_year, accounts, earnings, hours,
           federal_tax, provincial_tax, tax_credits, child_benefits, child_care, ei, parental_benefits,
           oas, gis, allowance, cpp, cpp_survivors, cpp_disability, employer_plans, rrsp,
           housing, saving, student_loans, bequests, programmes, incomes, low_income, lifetimes]
individuals: null

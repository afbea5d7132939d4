description: Working hours under an illustrative tax schedule.
model: labour_supply
end: 0
individuals:
  outcomes:
    income: {of: exit, value: income}
    frozen_income: {of: exit, value: frozen_income}
    hours: {of: exit, value: hours}
  by: [{wage: {quantiles: 5}}]
  income: income

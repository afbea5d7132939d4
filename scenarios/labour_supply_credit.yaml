description: Working hours in response to an illustrative credit of $3,000 a year for people who work at least 20 hours a week.
extends: labour_supply
parameters:
  taxes.credit: 3000
  labour_supply.responds: true

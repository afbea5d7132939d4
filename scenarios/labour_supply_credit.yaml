description: A credit of $3,000 for those who work 20 hours a week, to which hours respond.
extends: labour_supply
parameters:
  taxes.credit: 3000
  labour_supply.responds: true

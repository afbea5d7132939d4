parameters:
  responds: {value: false, basis: assumed, source: A setting}
  step: {value: 10, basis: assumed, source: A setting}
  most: {value: 50, basis: assumed, source: A setting}
  time: {value: 80, basis: assumed, source: Illustrative}
  preferences:
    value:
      {income: 1.8, income_squared: -0.04, leisure: 4.2, leisure_squared: -0.33,
       income_by_leisure: 0, working: -1.5}
    basis: assumed
    source: Illustrative
  taste_spread: {value: 0, basis: assumed, source: Illustrative}
  captivity: {value: 0, basis: assumed, source: Illustrative}

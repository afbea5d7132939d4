parameters:
  responds: {value: true, basis: assumed, source: A setting}
  begins: {value: 2025, basis: assumed, source: A setting}
  elasticity: {value: 0.2, basis: assumed, source: Illustrative}
  usual_share: {value: 0.68, basis: assumed, source: Near the share of a further dollar that a worker keeps}
  spread: {value: 0.06, basis: assumed, source: Enough to make the mean response smooth}

parameters:
  begins: {value: 2020, basis: assumed, source: &made_up "Illustrative, and of no real programme"}
  first_age: {value: 50, basis: assumed, source: *made_up}
  last_age: {value: 74, basis: assumed, source: *made_up}
  interval: {value: 2, basis: assumed, source: *made_up}
  uptake: {value: 0.6, basis: assumed, source: *made_up}
  detection: {value: 0.3, basis: assumed, source: *made_up}
  death_risk: {value: 0.6, basis: assumed, source: *made_up}
  remission_risk: {value: 1.5, basis: assumed, source: *made_up}
  price: {value: 150, basis: assumed, source: *made_up}

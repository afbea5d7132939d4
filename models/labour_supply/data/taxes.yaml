parameters:
  rate: {breaks: [0, 15000, 55000, 110000], value: [0, 0.25, 0.35, 0.45], basis: assumed, source: Illustrative}
  guarantee: {value: 10_000, basis: assumed, source: Illustrative}
  taper: {value: 0.5, basis: assumed, source: Illustrative}
  credit: {value: 0, basis: assumed, source: Illustrative}
  credit_hours: {value: 20, basis: assumed, source: Illustrative}
  credit_limit: {value: 25_000, basis: assumed, source: Illustrative}
  credit_taper: {value: 0.2, basis: assumed, source: Illustrative}

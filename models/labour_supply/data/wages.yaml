parameters:
  median: {value: 25, basis: assumed, source: Illustrative}
  spread: {value: 0.45, basis: assumed, source: Illustrative}

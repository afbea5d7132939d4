parameters:
  mode: {value: continuous, basis: assumed, source: A setting}

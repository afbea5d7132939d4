parameters:
  level_risk:
    value:  # None, mild, moderate, severe and institution
      into_work: [1.15, 0.8, 0.5, 0.15, 0]
      out_of_work: [0.85, 1.1, 1.5, 3, 3]
      retirement: [0.87, 1.05, 1.3, 1.8, 1]
    basis: assumed
    source: Under half of the severely disabled work
  low_hui_risk: {value: {into_work: 0.85, out_of_work: 1.2, retirement: 1.2}, basis: assumed, source: Beyond the level of disability}

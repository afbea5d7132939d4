parameters:
  wanting:
    file: fertility.wanting.csv
    basis: assumed
    source: >-
      Parity progression ratios of the 1929-1961 cohorts (HFD), shifted to other cohorts' family
      sizes, and raised by assumed odds because not all who want a child have one
  first_child_odds:
    file: calibrated/fertility.first_child_odds.csv
    basis: calibrated
    source: Aligned to childlessness in the 1929-1961 cohorts (HFD), and to assumed shares in others
  desire: {value: 1, basis: assumed, source: No change}
  birthplace_odds:
    breaks: [1872, 1925, 1940]
    value: [[1.5, 1.15, 0.85], [0.9, 1, 1.05], [0.8, 0.85, 1.05]]
    basis: assumed
    source: Quebec's families were the largest, and then the smallest
  education_odds: {value: [1.2, 1, 0.95, 0.9], basis: assumed, source: Families are smaller with more education}
  marriage_age_odds: {value: {<20: 1.3, 20-29: 1, 30+: 0.85}, basis: assumed, source: They are larger after an early marriage}
  rate:
    file: fertility.rate.csv
    kind: rate
    basis: observed
    source: >-
      HFD for 1921-2019 and Statistics Canada to 2024. Earlier years are not observed but have the
      1921 pattern at a reconstructed total, and later ones are the UN's medium projection
  alignment: {file: calibrated/fertility.alignment.csv, basis: calibrated, source: Aligned to those rates}
  marital_risk:
    breaks: [1872, 1940, 1960]
    value:
      single: [0.06, 0.08, 0.11]
      married: [1, 1, 1]
      separated: [0.1, 0.15, 0.2]
      divorced: [0.1, 0.15, 0.2]
      widowed: [0.06, 0.08, 0.11]
      common_law: [0.4, 0.35, 0.5]
    basis: assumed
    source: Births outside marriage were rare, and have become less so
  parity_risk:
    value:
      0: {<1920: 1.3, 1920-1949: 1.7, 1950+: 1}
      1: {<1920: 1.1, 1920-1949: 1.1, 1950+: 1.1}
      2+: {<1920: 0.9, 1920-1949: 0.9, 1950+: 0.9}
    basis: assumed
    source: >-
      A first child used to follow soon after marriage. Set by trial, so that childlessness can be as
      low as in the cohorts of the 1930s (HFD). Later parities are assumed
  education_risk: {value: [1.25, 1, 1.11, 1.07], basis: assumed, source: &simgen "SimGen's odds ratios for Quebec (CREEi), taken as relative risks for Canada"}
  student_risk: {value: 0.36, basis: assumed, source: *simgen}
  twins: {value: 0.012, basis: assumed, source: About one delivery in eighty}
  girls: {value: 0.4865, basis: observed, source: "105.5 boys to 100 girls (UN World Population Prospects, 2023)"}
  years_at_home: {value: 21, basis: assumed, source: About the age of leaving home}

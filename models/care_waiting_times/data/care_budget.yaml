parameters:
  rule: {value: steady_growth, basis: assumed, source: A setting}
  ageing: {value: reweighting, basis: assumed, source: "The method of Gaudette (2013)"}
  budget_growth: {value: 0.0304, basis: assumed, source: &rules "Gaudette (2013), section 2.4"}
  wage_growth: {value: 0.0096, basis: assumed, source: &trends "Gaudette (2013), table 2.3"}
  effect_growth: {value: 0.018, basis: assumed, source: *trends}
  cost_growth: {value: 0.018, basis: assumed, source: *trends}
  rationed_effect_growth: {value: 0, basis: assumed, source: *rules}
  rationed_cost_growth: {value: -0.01, basis: assumed, source: *rules}
  fee: &none {value: 0, basis: assumed, source: No policy}
  retirement_delay: *none
  pension_rise: *none

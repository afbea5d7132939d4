description: A three-state model of a disease. Every number is assumed, and only illustrates.
model: multistate
cases: 200_000
structure:
  states: [well, ill, dead]
  transitions:
    - {from: well, to: ill}
    - {from: well, to: dead, hazard: gompertz, clock: age}
    - {from: ill, to: dead, hazard: weibull, clock: duration}
  horizon: 40
parameters:
  multistate.first_age: 60
  well_to_ill.rate: {value: 0.04, uncertainty: {distribution: gamma, cv: 0.15}}
  well_to_dead.level: 0.00003
  well_to_dead.slope: 0.09
  ill_to_dead.shape: 1.3
  ill_to_dead.scale: 7
  multistate.utility: {value: {well: 0.9, ill: 0.6, dead: 0}, uncertainty: {distribution: beta, cv: 0.05}}
  multistate.state_cost: {value: {well: 0, ill: 9000, dead: 0}, uncertainty: {distribution: gamma, cv: 0.2}}
  multistate.discount_rate: 0.015
cost_effectiveness:
  costs: {table: economics, measure: cost}
  effects: {table: economics, measure: qalys}
  threshold: 50_000

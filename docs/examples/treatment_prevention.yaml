description: A preventive treatment, at 400 a year while well. Every number is assumed.
extends: treatment.yaml
parameters:
  well_to_ill.relative_risk: {value: 0.7, uncertainty: {distribution: lognormal, interval: [0.6, 0.82]}}
  multistate.state_cost: {shift: 400, where: {state: well}}

description: The hazard of diabetes onset is halved, phased in from 2005 to 2014.
extends: status_quo.yaml
parameters:
  conditions.onset: {shift: -0.693, where: {condition: diabetes, term: constant}, from: 2005, phase_in: 10}

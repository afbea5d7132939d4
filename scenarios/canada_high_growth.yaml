description: Canada with more births, more immigrants and longer lives than in the medium projection. The changes are assumed.
extends: canada
parameters:
  fertility.rate: {scale: 1.25, from: 2027, phase_in: 10}
  fertility.desire: {scale: 1.33, from: 2027}
  births.immigration_level: {scale: 1.3, from: 2027, phase_in: 5}
  mortality.future: high
  cohort_sizes.recompute_from: 2027

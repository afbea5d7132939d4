description: Canada with fewer births, fewer immigrants and shorter lives than in the medium projection. The changes are assumed.
extends: canada
parameters:
  fertility.rate: {scale: 0.8, from: 2027, phase_in: 10}
  fertility.desire: {scale: 0.75, from: 2027}
  births.immigration_level: {scale: 0.7, from: 2027, phase_in: 5}
  mortality.future: low
  cohort_sizes.recompute_from: 2027

description: Canada with the age for Old Age Security and its supplement raised from 65 to 67, by four months a year from 2030.
extends: canada
parameters:
  oas.age: {value: 67, from: 2030, phase_in: 6}

description: Canada, with summers that become more deadly from 2025.
extends: canada_without_money
modules: {add: [heat]}
parameters:
  heat.risk: {value: 1.5, from: 2025, phase_in: 25}

extends: base.yaml
parameters:
  smoking.death_rate:
    - {scale: 0.9, where: {sex: male, age: 65+}}
    - {shift: 0.001, from: 2030, until: 2040}
  smoking.start_rate: {scale: 0.5, from: 2025, phase_in: 5}

# yaml-language-server: $schema=scenario.schema.json
description: Half as much taking up of smoking, phased in from 2035.
extends: scenario.yaml
parameters:
  smoking.start_rate: {scale: 0.5, from: 2035, phase_in: 5}

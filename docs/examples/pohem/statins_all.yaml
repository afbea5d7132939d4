description: Statins for everyone.
extends: no_statins.yaml
parameters: {statins.from_level: 0}

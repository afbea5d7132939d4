description: Statins for those at a high level of cholesterol or above.
extends: no_statins.yaml
parameters: {statins.from_level: 3}

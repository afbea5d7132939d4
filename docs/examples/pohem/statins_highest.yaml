description: Statins for those at the highest level of cholesterol.
extends: no_statins.yaml
parameters: {statins.from_level: 4}

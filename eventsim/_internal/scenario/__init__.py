"""From a scenario and its files to a model with parameter values."""

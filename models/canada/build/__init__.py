"""Deriving the model's data files from published data: `python -m eventsim_models.canada.build`."""

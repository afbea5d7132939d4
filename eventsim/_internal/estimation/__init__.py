"""From a file of event histories to the parameters of the `multistate` model."""

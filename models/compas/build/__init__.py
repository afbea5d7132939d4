"""Scripts that derive the data files of `compas` from the paper's figures and official counts."""

"""Single lives: trajectories, and the filters, spells and panels that are made from them."""

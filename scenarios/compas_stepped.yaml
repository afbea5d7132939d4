description: The same in two-year steps, as in the paper.
extends: compas
parameters:
  timing.mode: stepped

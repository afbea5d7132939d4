description: Diseases, disability, care and costs of Canadians aged 30 and over, in the two-year steps of the published COMPAS.
extends: compas
parameters:
  timing.mode: stepped

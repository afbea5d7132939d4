description: A birth cohort with smoking, and lower mortality for never-smokers. Its figures are made up.
extends: cohort
cases: 200_000
modules: {add: [tobacco.py:Tobacco]}
parameters:
  tobacco.start_rate:
    female: {0-14: 0, 15-24: 0.02, 25+: 0}
    male: {0-14: 0, 15-24: 0.03, 25+: 0}
  tobacco.death_risk: {never: 1, current: 2.5, former: 1.3}
  mortality.rate: {scale: 0.8}

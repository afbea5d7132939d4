extends: cohort
parameters:
	mortality.rate: 1

description: Cancer, stroke or heart disease, and diabetes in a cohort from age 20, by the transition matrices of Denton and Spencer (2011).
model: chronic_conditions
cases: 1_000_000
seed: 1

description: Cancer, stroke or heart disease, and diabetes from age 20, by Denton and Spencer's matrices.
model: chronic_conditions
cases: 1_000_000
seed: 1

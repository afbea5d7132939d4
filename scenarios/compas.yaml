description: Diseases, disability, care and costs of Canadians aged 30 and over, from 2010 to 2050.
model: compas
cases: 2_000_000
seed: 1
start: 2010
end: 2051
entrants: true
individuals:
  by: [sex, education, region]

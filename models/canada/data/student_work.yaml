parameters:
  finding_rate: {value: 0.7, basis: assumed, source: Only its product with `jobs.attachment` matters}
  leaving_rate: {value: 0.6, basis: assumed, source: Students' jobs are short}
  summer_jobs: {value: 0.4, basis: assumed, source: Students' employment peaks in summer}
  keeping: {value: 0.55, basis: assumed, source: Students' employment falls back in September}
  self_employed: {value: 0.05, basis: assumed, source: "At most a tenth, in the overview of LifePaths"}

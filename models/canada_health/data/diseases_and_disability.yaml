parameters:
  log_risk:
    value:
      {diabetes: 0.366, hypertension: 0.311, cancer: 0.264, heart_disease: 0.394, stroke: 0.815, lung_disease: 0.55,
       dementia: 0.849, smoking_current: 0.38, smoking_former: 0.126, obesity_class_i: 0.077, obesity_class_ii_iii: 0.098}
    basis: assumed
    source: The log odds of an IADL limitation in Boisclair and others (2019), table 4.7, taken for any disability
  alignment: {file: calibrated/diseases_and_disability.alignment.csv, basis: calibrated, source: Aligned to the rates without it}

targets:
  mean_risk:
    {table: mean_disability_risk, measure: risk, value: 1, at: {education: "*", age_group: "*"}, tolerance: 1%,
     aligns: diseases_and_disability.alignment, source: The rates of `disability`}

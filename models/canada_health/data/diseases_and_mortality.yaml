parameters:
  log_risk:
    value:
      {diabetes: 0.315, hypertension: 0.061, cancer: 1.06, heart_disease: 0.364, stroke: 0.22, lung_disease: 0.078,
       dementia: -0.013, smoking_current: 0.831, smoking_former: 0.37, obesity_class_i: -0.274, obesity_class_ii_iii: -0.146}
    basis: observed
    source: Boisclair and others (2019), table 4.4
  alignment: {file: calibrated/diseases_and_mortality.alignment.csv, basis: calibrated, source: Aligned to the life tables}

targets:
  mean_risk:
    {table: mean_disease_risk, measure: risk, value: 1, at: {education: "*", sex: "*", period: "*", age_group: "*"},
     tolerance: 1%, aligns: diseases_and_mortality.alignment, source: The life tables}

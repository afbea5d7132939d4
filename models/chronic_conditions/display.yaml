headlines:
  women: {table: outcomes, measure: life_expectancy, at: {sex: female}}
  men: {table: outcomes, measure: life_expectancy, at: {sex: male}}
charts: {state_vectors: {}, experiments: {}}
labels:
  en:
    tables: {state_vectors: Conditions by age}
    measures: {life_expectancy: Life expectancy from the first age}
    levels:
      h: No condition
      c: Cancer
      s: Stroke or heart disease
      d: Diabetes
      cs: Cancer, and stroke or heart disease
      cd: Cancer and diabetes
      sd: Diabetes, and stroke or heart disease
      csd: All three conditions
      x: Dead
      sc0: Baseline
      scc1: No cancer
      scc2: Half the onset of cancer
      scc3: Half the deaths with cancer
      scs1: No stroke or heart disease
      scs2: Half the onset of stroke or heart disease
      scs3: Half the deaths with stroke or heart disease
      scd1: No diabetes
      scd2: Half the onset of diabetes
      scd3: Half the deaths with diabetes

charts: {life_table: {measure: lx}, deaths_by_age: {measure: deaths}}
percentages: [lx]
labels:
  en:
    measures:
      reaching: People who reach the age
      mx: Death rate (mx)
      qx: Probability of dying (qx)
      lx: Survivors (lx)
      ex: Life expectancy (ex)

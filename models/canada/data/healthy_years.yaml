targets:
  health_adjusted:
    {table: health_expectancy, measure: health_adjusted_at_birth, file: targets/health_adjusted_life_expectancy.csv,
     tolerance: 1, role: calibration, source: "Statistics Canada, Quality of Life Hub; each is for the three years around it"}

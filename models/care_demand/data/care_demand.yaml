targets:
  users: {table: market, measure: users, value: 0.538, tolerance: 0.01, role: calibration, source: &observed "Quebec in 2005, in Gaudette (2013)"}
  gdp: {table: market, measure: gdp, value: 272e9, tolerance: 1%, role: calibration, source: *observed}
  life_expectancy:
    {table: lives, measure: life_expectancy, value: 80.6, tolerance: 0.3, role: calibration, source: &baseline "The baseline of Gaudette (2013)"}
  past_99: {table: lives, measure: past_99, value: 0.007, tolerance: 10%, source: *baseline}
  savings: {table: market, measure: savings, value: 215_941, tolerance: 10%, source: *baseline}
  elasticity: {table: equilibrium, measure: elasticity, value: -0.195, tolerance: 0.05, source: *baseline}

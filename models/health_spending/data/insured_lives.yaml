targets:
  without_care:
    {table: life_expectancy, measure: without_care, value: 69.7, tolerance: 0.3, role: calibration, source: "Gaudette (2013), for 1960"}
  with_care:
    {table: life_expectancy, measure: with_care, value: 74.7, tolerance: 0.5, role: calibration, source: "Gaudette (2013), for 1985"}
  spending_in_1985:
    {table: periods, measure: spending, at: {period: 1985-1989}, value: 3630, tolerance: 10%, role: calibration, source: &baseline "The baseline of Gaudette (2013)"}
  spending_in_2005: {table: periods, measure: spending, at: {period: 2005-2009}, value: 6500, tolerance: 10%, role: calibration, source: *baseline}
  spending_in_2025: {table: periods, measure: spending, at: {period: 2025-2029}, value: 11_000, tolerance: 10%, source: *baseline}
  spending_in_2050: {table: periods, measure: spending, at: {period: 2050-2054}, value: 23_000, tolerance: 10%, source: *baseline}
  chronic_in_2050: {table: periods, measure: chronic, at: {period: 2050-2054}, value: 0.343, tolerance: 0.01, source: *baseline}

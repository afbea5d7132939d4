headlines:
  in_1985: {table: periods, measure: spending, at: {period: 1985-1989}}
  in_2005: {table: periods, measure: spending, at: {period: 2005-2009}}
  in_2050: {table: periods, measure: spending, at: {period: 2050-2054}}
  share_in_2050: {table: forecast, measure: gdp_share, at: {year: 2050}}
  chronic_in_2050: {table: periods, measure: chronic, at: {period: 2050-2054}}
percentages: [chronic, gdp_share, share]
charts:
  forecast: {measure: spending, kind: lines}
  periods: {measure: spending, kind: lines, along: period, series: age_group}
  forecast_by_age: {measure: spending, kind: lines, along: age_group, at: {year: 2005}}
bands: [all-events, health, chronic, spending, consumption, wealth]
routine: [insured_lives.review]
labels:
  en:
    tables:
      forecast: "Forecast by year, exact"
      forecast_by_age: "Forecast by year and age, exact"
      periods: "Population by period and age, simulated"
      longevity: "Longevity by cohort, simulated"
      life_expectancy: Life expectancy in 1985
    measures: {spending: Medical spending per head, chronic: Chronically ill, gdp_share: Medical spending as a share of GDP}
    headlines:
      in_1985: Medical spending per head
      in_2005: Medical spending per head
      in_2050: Medical spending per head
      share_in_2050: Medical spending as a share of GDP
      chronic_in_2050: Share chronically ill

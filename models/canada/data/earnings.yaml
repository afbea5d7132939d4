parameters:
  profile:
    file: earnings.profile.csv
    basis: assumed
    source: CREEi's SimFin, whose profiles are fitted for Quebec in 2017
  level:
    file: calibrated/earnings.level.csv
    basis: calibrated
    source: Aligned to median total income under 55 in 1976-2015 (Statistics Canada, table 11-10-0239)
  moments:
    value: {wages: [0, 0.42, -0.05], profit: [-0.25, 0.8, -0.1], loss: [-2.3, 0.3, 0]}
    basis: assumed
    source: Self-employment pays less at the median, and far less evenly
  loading: {value: {wages: 1, profit: 0.8, loss: 0.3}, basis: assumed, source: Who one is says less about a business}
  by_age:
    breaks: [0, 25, 35, 55]
    value: {level: [0, 0, 0, 0], spread: [-0.1, -0.03, 0.03, 0.1], skew: [-0.05, 0, 0.03, 0.05]}
    basis: assumed
    source: Earnings fan out with age. Levels by age, sex and education are in `profile`
  by_sex: {value: {level: [0, 0], spread: [-0.02, 0.02], skew: [-0.03, 0.03]}, basis: assumed, source: Most top earners are men}
  by_education:
    value: {level: [0, 0, 0, 0], spread: [0, 0, -0.02, 0.05], skew: [-0.05, -0.02, 0, 0.06]}
    basis: assumed
    source: Most top earners are graduates
  by_field:
    breaks: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
    value:
      level: [-0.03, -0.25, -0.17, -0.02, 0.04, 0, 0.1, 0.08, -0.1, 0.08, -0.12]
      spread: [-0.12, 0.08, 0.03, 0.03, 0.05, 0, 0, -0.03, 0.03, -0.03, 0]
      skew: [-0.1, 0, 0, 0.04, 0.06, 0, 0, 0, 0, 0.06, 0]
    basis: assumed
    source: Technical fields and health pay most, and the arts least
  by_province:
    value:
      level: [-0.08, -0.17, -0.12, -0.13, -0.07, 0.04, -0.07, -0.02, 0.13, 0, 0.1, 0.25, 0.15]
      spread: [0.02, -0.03, -0.02, -0.03, -0.04, 0.02, -0.02, 0, 0.04, 0.01, 0, 0, 0.04]
      skew: [0, -0.02, -0.01, -0.02, -0.01, 0.02, -0.01, 0, 0.03, 0.01, -0.02, -0.03, -0.03]
    basis: assumed
    source: Highest in Alberta and the north, and lowest in the Maritimes
  by_arrival:
    breaks: [0, 5, 10, 20]
    value: {level: [-0.35, -0.22, -0.12, -0.05], spread: [0.08, 0.05, 0.03, 0], skew: [0.03, 0.02, 0, 0]}
    basis: assumed
    source: Immigrants catch up slowly
  losses: {value: 0.08, basis: assumed, source: A minority}
  student_wage:
    value: {school: [0.4, 0.42], college: [0.48, 0.52], university: [0.54, 0.6]}
    basis: assumed
    source: Near the minimum wage at school
  student_spread: {value: 0.25, basis: assumed, source: Less than in careers}
  lifelong_share: {value: 0.45, basis: assumed, source: About half of inequality is permanent}
  persistence: {value: 0.92, basis: assumed, source: Pay in a job changes slowly}
  carry_over: {value: 0.75, basis: assumed, source: A new job is a larger change}

targets:
  weekly_pay:
    {table: weekly_pay, measure: mean, file: economy.weekly_earnings.csv, tolerance: 10%, role: calibration,
     source: "Statistics Canada, table 14-10-0222"}

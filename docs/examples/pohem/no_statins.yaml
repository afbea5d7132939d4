description: Six diseases from age 40, without statins, in the pattern of POHEM. Every number is assumed, and only illustrates.
modules:
  add:
    - pohem.py:RiskFactors
    - pohem.py:Mortality
    - pohem.py:HeartAttack
    - pohem.py:Diabetes
    - pohem.py:Osteoarthritis
    - pohem.py:LungCancer
    - pohem.py:BreastCancer
    - pohem.py:ColorectalCancer
    - pohem.py:Statins
    - pohem.py:Economics
cases: 100_000
parameters:
  risk_factors.first_age: 40
  risk_factors.first_smokers: 0.2
  risk_factors.smokes: {constant: -3.6, age: -0.04, lag_1: 5, lag_2: 1.6, lag_3: 1, lag_4: 0.8}
  risk_factors.bmi: {constant: 1.1, age: -0.008, sex_male: 0.03, previous: 0.975}
  risk_factors.bmi_noise: 0.9
  risk_factors.hdl: {constant: 0.38, previous: 0.8, bmi: -0.005}
  risk_factors.cholesterol_step:
    {lowest: [0, 88, 12], low: [4, 88, 8], middle: [6, 88, 6], high: [8, 88, 4], highest: [10, 90, 0]}
  risk_factors.pressure_step: {down: [15, 80, 5], same: [4, 90, 6], up: [3, 80, 17]}
  mortality.level: 0.00001
  mortality.slope: 0.1

  heart_attack.shape: {0-64: 4.5, 65+: 5}
  heart_attack.scale: {0-64: 108, 65+: 102.6}
  heart_attack.effects:
    {sex_male: 0.5, smoking: 0.7, bmi: 0.03, hdl: -0.8, cholesterol: 0.25, pressure: 0.25, diabetes: 0.6}
  heart_attack.progression: {0: 0.15, 1+: 0.03}
  heart_attack.deaths: [0, 0.03, 0.15]
  heart_attack.utility: [1, 0.9, 0.7]
  heart_attack.cost: {value: [0, 4000, 12000], uncertainty: {distribution: gamma, cv: 0.25}}

  diabetes.shape: 3
  diabetes.scale: 115
  diabetes.effects: {sex_male: 0.2, bmi: 0.12, pressure: 0.15}
  diabetes.progression: {0-9: 0.02, 10+: 0.05}
  diabetes.deaths: [0, 0.002, 0.03]
  diabetes.utility: [1, 0.96, 0.8]
  diabetes.cost: [0, 1500, 8000]

  osteoarthritis.shape: 3.5
  osteoarthritis.scale: 100
  osteoarthritis.effects: {sex_female: 0.4, bmi: 0.07}
  osteoarthritis.progression: 0.04
  osteoarthritis.deaths: [0, 0, 0]
  osteoarthritis.utility: [1, 0.9, 0.75]
  osteoarthritis.cost: [0, 700, 3000]

  lung_cancer.shape: 5.5
  lung_cancer.scale: 150
  lung_cancer.effects: {smoking: 2.5}
  lung_cancer.progression: 0.5
  lung_cancer.deaths: [0, 0.1, 0.9]
  lung_cancer.utility: [1, 0.8, 0.55]
  lung_cancer.cost: [0, 15000, 40000]

  breast_cancer.shape: 3
  breast_cancer.scale: 160
  breast_cancer.effects: {sex_male: -4.6, bmi: 0.02}
  breast_cancer.progression: {0-4: 0.04, 5+: 0.015}
  breast_cancer.deaths: [0, 0.005, 0.3]
  breast_cancer.utility: [1, 0.92, 0.65]
  breast_cancer.cost: [0, 3000, 30000]

  colorectal_cancer.shape: 5
  colorectal_cancer.scale: 140
  colorectal_cancer.effects: {sex_male: 0.3, bmi: 0.03, smoking: 0.2}
  colorectal_cancer.progression: {0-4: 0.08, 5+: 0.01}
  colorectal_cancer.deaths: [0, 0.01, 0.45]
  colorectal_cancer.utility: [1, 0.9, 0.6]
  colorectal_cancer.cost: [0, 4000, 35000]

  statins.risk: {value: 0.75, uncertainty: {distribution: lognormal, interval: [0.62, 0.91]}}
  statins.price: {value: 600, uncertainty: {distribution: gamma, sd: 120}}
  economics.discount_rate: 0.015
cost_effectiveness:
  costs: {table: economics, measure: cost}
  effects: {table: economics, measure: qalys}
  threshold: 30_000

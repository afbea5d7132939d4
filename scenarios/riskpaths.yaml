description: RiskPaths with OpenM++'s default parameters, for women's unions and first pregnancies. Nobody dies before 100.
model: riskpaths
cases: 1_000_000
seed: 1

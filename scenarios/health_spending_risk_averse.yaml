description: US medical spending if people become more averse to risk in 2010.
extends: health_spending
parameters:
  health_spending.risk_aversion: {value: 0.3, from: 2010}

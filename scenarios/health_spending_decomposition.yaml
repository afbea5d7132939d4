description: The rise in US medical spending from 1985 to 2050, split among the trends in income, technology and the wear of health.
extends: health_spending
modules: {add: [spending_decomposition]}

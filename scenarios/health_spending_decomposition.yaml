description: How much of the rise in spending each trend makes.
extends: health_spending
modules: {add: [spending_decomposition]}

extends: cohort
modules: {remove: [birth]}

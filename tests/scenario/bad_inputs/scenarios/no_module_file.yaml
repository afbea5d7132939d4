extends: cohort
modules: {add: [nowhere.py]}

extends: cohort
end: 2000

parameters:
  entrants:
    file: cohorts.entrants.csv
    basis: assumed
    source: Statistics Canada's counts of the young, projected with the life table of 2016 and the paper's net migration
  region: {file: cohorts.region.csv, basis: assumed, source: As for ages 30-34 in 2010}
  first_education: {file: cohorts.first_education.csv, basis: observed, source: "Boisclair and others (2019), table 5.4, for 2012"}
  education_growth: {file: cohorts.education_growth.csv, same_for: year, basis: observed, source: "Boisclair and others (2019), table 5.3"}
  pace: {value: {2012-2019: 1, 2020-2029: 0.5, 2030-2039: 0.25}, basis: assumed, source: "As in Boisclair and others (2019)"}

parameters:
  net: {file: migration.net.csv, basis: assumed, source: "As in Boisclair and others (2019)"}
  age_share: {file: migration.age_share.csv, basis: observed, source: "Statistics Canada, table 17-10-0014, for 2010-2019"}
  people: {file: population.people.csv, basis: observed, source: As for `population.people`}
  entrants: {file: cohorts.entrants.csv, basis: assumed, source: As for `cohorts.entrants`}
  immigrant_share: {value: 0.251, basis: observed, source: "Boisclair and others (2019), table 3.5"}
  survival: {file: migration.survival.csv, basis: observed, source: Statistics Canada's life table for 2016}

parameters:
  interval: {value: 2, basis: assumed, source: As in the paper. A shorter one gives less Monte Carlo error and takes longer}
  counts:
    file: care_use.counts.csv
    basis: calibrated
    source: Recovered from Boisclair and others (2019), table 7.1. Nights are scaled to table 2.15 and dispersed as in table 8.1. The dispersion of visits is assumed
  medication: {file: care_use.medication.csv, basis: calibrated, source: "Recovered from Boisclair and others (2019), table 7.2"}
  helpers: {file: care_use.helpers.csv, basis: calibrated, source: "Recovered from Boisclair and others (2019), table 7.3"}
  hours:
    file: care_use.hours.csv
    basis: calibrated
    source: Recovered from Boisclair and others (2019), table 7.4. The dispersion is assumed, as are that hours are weekly and that hypertension is cardiovascular

targets:
  generalist_visits:
    {table: care_use, measure: generalist_visits, value: 3.12, at: {year: 2010}, tolerance: 5%, role: calibration, source: &paper Boisclair and others (2019)}
  specialist_visits:
    {table: care_use, measure: specialist_visits, value: 0.75, at: {year: 2010}, tolerance: 5%, role: calibration, source: *paper}
  hospital_nights:
    {table: care_use, measure: hospital_nights, value: 0.86, at: {year: 2010}, tolerance: 5%, role: calibration, source: *paper}
  medication:
    {table: care_use, measure: medication, value: 0.846, at: {year: 2010}, tolerance: 5%, role: calibration, source: *paper}
  formal_only:
    {table: care_use, measure: formal_only, value: 0.471, at: {year: 2010}, tolerance: 5%, role: calibration, source: *paper}
  informal_only:
    {table: care_use, measure: informal_only, value: 0.362, at: {year: 2010}, tolerance: 5%, role: calibration, source: *paper}
  formal_and_informal:
    {table: care_use, measure: formal_and_informal, value: 0.168, at: {year: 2010}, tolerance: 5%, role: calibration, source: *paper}
  formal_hours:
    {table: care_use, measure: formal_hours, value: 9.8, at: {year: 2010}, tolerance: 5%, role: calibration, source: *paper}
  informal_hours:
    {table: care_use, measure: informal_hours, value: 16.8, at: {year: 2010}, tolerance: 5%, role: calibration, source: *paper}
  generalist_visits_by_age:
    {table: care_use, measure: generalist_visits, file: targets/generalist_visits_by_age.csv, at: {year: 2010},
     tolerance: 10%, source: &by_age "Boisclair and others (2019), table 2.15"}
  specialist_visits_by_age:
    {table: care_use, measure: specialist_visits, file: targets/specialist_visits_by_age.csv, at: {year: 2010},
     tolerance: 10%, source: *by_age}
  hospital_nights_by_age:
    {table: care_use, measure: hospital_nights, file: targets/hospital_nights_by_age.csv, at: {year: 2010},
     tolerance: 10%, role: calibration, source: *by_age}

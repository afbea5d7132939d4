# Invented files that are easy to misread. `right` is the true answer: cells as [sex, age, rate], a
# population's weights and mean age, or each transition's [events, years at risk]. With `keys` alone,
# the reader gives that answer (perhaps with the warning `warns`), or else it `says` what is in doubt.
# The keys `settled_by` then give the answer without a warning.
censor-word-as-state.csv:
  kind: histories
  trap: Censoring is `cens`, as in R's etm.
  right: [[1, 27], [2, 27], [1, 9], [1, 9]]
century-month-codes.csv:
  kind: histories
  trap: Dates are century month codes, as in the DHS, which look like years between 1200 and 1400.
  right: [[5, 37.75]]
  says: give `unit`
  settled_by: {unit: months, time_scale: calendar, ignore: notes}
death-date-before-end.csv:
  kind: histories
  trap: The end column is the close of the study for everyone, and those who died left at the date of death in another column.
  right: [[5, 66.9213]]
  says: '`death_date` is not used'
float-boundary.csv:
  kind: histories
  trap: A stop and the next start differ in their last binary digit.
  right: [[3, 6.5]]
grouped-with-counts.csv:
  kind: histories
  trap: Each row stands for several patients with the same time and outcome, and the last column counts them.
  right: [[90, 755]]
  says: '`n_patients` is not used'
  settled_by: {weight: n_patients, frequency: true}
id-missed.csv:
  kind: histories
  trap: The person is `patid`.
  right: [[2, 15], [1, 15], [2, 7]]
late-entry-ignored.csv:
  kind: histories
  trap: People enter late, at `entry_age`.
  keys: {stop: exit_age, time_scale: age}
  right: [[3, 50]]
missing-status-censored.csv:
  kind: histories
  trap: Two rows have no status.
  right: [[2, 10]]
  warns: rows with no `status` are left out
month-dates.csv:
  kind: histories
  trap: Dates are months.
  right: [[2, 5.3333]]
months-in-the-heading.csv:
  kind: histories
  trap: Follow-up is in months, which only the heading of its column says.
  keys: {stop: Follow-up (months)}
  right: [[5, 37.75]]
  says: seems to be in months
  settled_by: {unit: months}
no-start-column.csv:
  kind: histories
  trap: Each row starts where the person's last one ended.
  right: [[2, 21], [2, 21], [2, 8]]
one-outcome-in-several-words.csv:
  kind: histories
  trap: Different clerks typed the one outcome as Dead, dead, Died and Deceased.
  keys: {stop: years}
  right: [[5, 47.8]]
  says: are fitted as two ways to leave
  settled_by: {labels: {status: {Died: Dead, Deceased: Dead}}}
one-stay-crash.csv:
  kind: histories
  trap: Only one stay is at risk of a move.
  right: [[1, 15], [2, 15], [1, 3]]
open-spells-end-in-9999.csv:
  kind: histories
  trap: Spells still open when the data were extracted have the placeholder end date 9999-12-31.
  right: [[5, 66.9213]]
  says: a spell that has not ended
plus-marks-censoring.csv:
  kind: histories
  trap: Censoring is shown only by a plus sign after the time, as in textbooks and R's printed Surv objects.
  right: [[5, 47.8]]
  says: marks censoring
recurrent-events.csv:
  kind: histories
  trap: The event recurs.
  right: [[3, 14]]
  warns: taken to recur
spell-gap-drops-moves.csv:
  kind: histories
  trap: Most spells start on the day after the last one ends.
  right: [[4, 32.02], [3, 7.96]]
spell-gap-no-events.csv:
  kind: histories
  trap: Spells include their last year.
  keys: {stop: end}
  right: [[3, 18], [2, 19]]
stata-stset-columns.csv:
  kind: histories
  trap: Stata's stset has added _t0, _t and _d in years, while the raw column called time is in days.
  right: [[5, 48.345]]
  says: say so with `unit`
  settled_by: {unit: days}
status-inverted.csv:
  kind: histories
  trap: The flag is true for the censored.
  keys: {status: is_censored}
  right: [[2, 27]]
time-counts-from-entry.csv:
  kind: histories
  trap: The column called time is the length of follow-up from each patient's entry, not the time of exit on the entry's clock.
  right: [[5, 47.8]]
  says: 'time: years from the patient''s randomisation'
  settled_by: {length: time, ignore: notes}
tmerge-multistate.csv:
  kind: histories
  trap: No column gives the state, which is the last event.
  right: [[2, 9], [1, 9], [1, 5]]
unlabelled-sum-row.csv:
  kind: histories
  trap: The last row is a spreadsheet's AutoSum of the times and of the deaths, with no label.
  right: [[5, 47.8]]
year-point-month.csv:
  kind: histories
  trap: Dates are written as year, point, month, so 2003.11 is November 2003 and not a decimal year.
  right: [[5, 10.4167]]
yyyymm-as-years.csv:
  kind: histories
  trap: Dates are a year and a month, as in 200103.
  right: [[2, 1.8333]]
zero-means-dead.csv:
  kind: histories
  trap: A cancer registry's vital status is 0 for dead and 1 for alive, as a footnote says.
  right: [[5, 47.8]]
  says: 0 = dead
  settled_by: {censored: 1, ignore: notes}
age-unit-column.csv:
  kind: people
  trap: A separate column gives each age's unit, and the infants' ages are in months or days.
  right: {female: 620, male: 685, mean_age: 20.154}
  says: '`age_unit` is not used'
ages-at-an-earlier-date.csv:
  kind: people
  trap: The ages are those on 1 January 2011, as the title says, and so are ten years short of those at the start.
  right: {female: 7350, male: 6160, mean_age: 47.744}
  says: 1 January 2011
bands-within-bands.csv:
  kind: people
  trap: Indented age bands such as 15-24 are parts of the broader bands above them, and must not be counted again.
  keys: {weight: Persons}
  right: {female: 25580, male: 25190, mean_age: 42.771}
  says: '`0-4` and `0-14` overlap'
  settled_by: {skip: {age: [0-4, 15-24, 55-64, 85-99]}}
body-weight-as-weight.csv:
  kind: people
  trap: The column `weight` is in kilograms, beside the sampling weights.
  right: {female: 1300, male: 950, mean_age: 50.77}
count-column-missed.csv:
  kind: people
  trap: Each row is a count of people.
  right: {female: 8000, male: 6000, mean_age: 41.36}
german-thousands-with-tabs.txt:
  kind: people
  trap: Counts of residents copied from a German page are between tabs and have a point for thousands, so 12.415 is 12,415 people.
  keys: {weight: Einwohner, columns: {sex: Geschlecht, age: Alter}, labels: {sex: {weiblich: female, männlich: male}}}
  right: {female: 59427, male: 58079, mean_age: 40.182}
  says: could set off thousands
  settled_by: {decimal: ','}
h-and-m-for-sex.csv:
  kind: people
  trap: In this Mexican survey extract sex is H for hombre and M for mujer, so M is a woman.
  keys: {weight: factor, columns: {sex: sexo, age: edad}}
  right: {female: 7350, male: 6160, mean_age: 37.744}
  says: both `M` and `H`
  settled_by: {labels: {sex: {M: female}}}
implied-decimals.csv:
  kind: people
  trap: A note says that the weights have two implied decimal places, so 121007 means 1,210.07.
  right: {female: 7351.68, male: 6162.17, mean_age: 37.745}
  says: two implied decimal places
nation-beside-its-parts.csv:
  kind: people
  trap: The counts for Great Britain are listed along with those of England, Scotland and Wales, which add up to them.
  keys: {weight: persons}
  right: {female: 283558, male: 254578, mean_age: 36.721}
  says: 'skip: {area: Great Britain}'
  settled_by: {skip: {area: Great Britain}}
panel-of-three-years.csv:
  kind: people
  trap: A panel in long form has each person in 2019, 2020 and 2021, and only the rows for the starting year 2021 are the population.
  right: {female: 7350, male: 6160, mean_age: 37.744}
  says: 'rows: {year: 2021}'
  settled_by: {rows: {year: 2021}}
register-keeps-the-dead.csv:
  kind: people
  trap: The register still lists people whose date of death is before the start, and they are not part of the population.
  right: {female: 4, male: 3, mean_age: 59.456}
  says: '`date_of_death` is not used'
  settled_by: {skip: {date_of_death: 20*}}
sas-listing-by-sex.lst:
  kind: people
  trap: A SAS listing gives sex only in the BY line above each block, and repeats the headings.
  right: {female: 7350, male: 6160, mean_age: 37.744}
  says: says `sex=F`
sex-column-missed.csv:
  kind: people
  trap: Sex is a flag called `female`.
  right: {female: 300, male: 100, mean_age: 51.25}
spreadsheet-day-numbers.csv:
  kind: people
  trap: Births are a spreadsheet's day numbers, in 1987 and 1950.
  right: {female: 100, male: 200, mean_age: 58.04}
stacked-imputations.csv:
  kind: people
  trap: Three imputations of the same ten people are stacked, as R's mice writes them, each with the full weight.
  right: {female: 7350, male: 6160, mean_age: 37.744}
  says: '`.id` is not used, but it repeats'
  settled_by: {rows: {.imp: 1}}
stats-package-file.dta:
  kind: people
  trap: The file is Stata's.
  right: {female: 400, male: 200}
two-digit-birth-years.csv:
  kind: people
  trap: Pensioners' and workers' births are in SAS's DATE7 format, with two-digit years that all lie in the 1900s.
  right: {female: 6950, male: 6560, mean_age: 70.563}
  says: has no century
age-bands-turned-to-dates.csv:
  kind: rates
  trap: Excel has turned the age bands 1-4, 5-9 and 10-14 into the dates 04-Jan, 09-May and Oct-14.
  right: [[female, 3, 0.00016], [male, 12, 0.000298], [male, 72, 0.04147]]
  says: into a date
  settled_by: {labels: {age: {04-Jan: 1-4, 09-May: 5-9, Oct-14: 10-14}}}
age-is-a-group-number.csv:
  kind: rates
  trap: The column called age numbers the groups from 0 to 18, and the real ages are in the label column beside it.
  right: [[female, 12, 0.000213], [male, 17, 0.000378], [male, 72, 0.04147]]
  says: 'columns: {age: label}'
  settled_by: {columns: {age: label}}
age-next-birthday.csv:
  kind: rates
  trap: The table is by age next birthday, so the row for 1 is the first year of life.
  right: [[female, 0, 0.00415663], [male, 1, 0.000671225], [male, 25, 0.00060018]]
ages-continue-sideways.xlsx:
  kind: rates
  trap: A second block of columns continues the ages of the first.
  keys: {where: {sex: female}}
  right: [[female, 2, 0.01005], [female, 3, 0.105]]
ages-in-months.csv:
  kind: rates
  trap: The ages of this child mortality table are in months, while its rates are per person-year.
  right: [[female, 0.54, 0.0257], [male, 1.54, 0.0168], [female, 2.04, 0.0115]]
cumulative-hazard.csv:
  kind: rates
  trap: The column called hazard is the cumulative hazard up to each exact age, as R's basehaz gives it and a comment says.
  keys: {same_for: sex}
  right: [[female, 5, 0.01684], [male, 20, 0.03]]
  says: cumulative hazard
destatis-genesis.csv:
  kind: rates
  trap: A German table has three rows of headings, a row for its period, and a flag after each value.
  right: [[male, 0, 0.00400802], [female, 1, 0.000240029]]
flag-read-as-hazard.csv:
  kind: rates
  trap: The column `male` is a flag, and the rates are in `mx`.
  keys: {where: {sex: male}, kind: rate}
  right: [[male, 30, 0.003], [male, 85, 0.13]]
headings-centred-over-blocks.csv:
  kind: rates
  trap: Each sex is named over the middle one of its three columns, so its mx stands to the left of its name.
  right: [[female, 32, 0.000754], [male, 72, 0.04147]]
m-for-mujeres.csv:
  kind: rates
  trap: In this Spanish table the columns are H for hombres and M for mujeres, so M holds the women.
  keys: {columns: {age: Edad}}
  right: [[female, 32, 0.000754], [male, 72, 0.04147]]
  says: '`mx_H` and `mx_M` both give it'
  settled_by: {labels: {sex: {H: male, M: female}}}
one-year-qx-in-five-year-bands.csv:
  kind: rates
  trap: A pension scheme's qx is a one-year probability that holds at each age of a five-year band, not the probability over the band.
  right: [[female, 32, 0.000754284], [male, 72, 0.0414701]]
  says: 'period: year'
  settled_by: {period: year}
open-age-qx.csv:
  kind: rates
  trap: The open age has a probability of 1, and its rate is lx over nLx.
  keys: {same_for: sex}
  right: [[female, 90, 0.126514]]
per-mille-in-italian-footnote.csv:
  kind: rates
  trap: The rates are per thousand, which only an Italian footnote under the table says.
  right: [[female, 32, 0.00075], [male, 72, 0.04147]]
  says: 'per: 1000'
  settled_by: {per: 1000}
premium-rate-beside-qx.csv:
  kind: rates
  trap: In this pricing sheet the column called Rate is a premium rate, and mortality is in the column qx.
  keys: {same_for: sex}
  right: [[female, 10, 0.000270036], [male, 24, 0.000561157]]
rates-per-month.csv:
  kind: rates
  trap: A cost-effectiveness model's sheet gives death rates per person-month, as its title says.
  right: [[female, 32, 0.00092604], [male, 72, 0.0526736]]
  says: 'period: month'
  settled_by: {kind: rate, period: month}
soa-csv.csv:
  kind: rates
  trap: The Society of Actuaries' lines of description come before a table that ends at age 4.
  keys: {where: {sex: female}, kind: probability}
  right: [[female, 0, 0.00300451], [female, 3, 0.223144]]
  warns: ends with a probability of 1
ssa-commutation.csv:
  kind: rates
  trap: M(x) is a commutation column, in a table that stops at age 2.
  keys: {rows: {year: 2017}, where: {sex: female}, ignore: life_expectancy}
  right: [[female, 0, 0.0050125]]
survival-column-as-deaths.csv:
  kind: rates
  trap: The only column is px, the probability of surviving.
  keys: {same_for: sex, kind: probability}
  right: [[female, 0, 0.00400802], [male, 3, 0.0512933]]
unit-shown-only-by-counts.csv:
  kind: rates
  trap: The rate is per 1,000, which no text says but the deaths and person-years beside it show.
  right: [[female, 32, 0.000756082], [male, 72, 0.0414691]]
  says: 'per: 1000'
  settled_by: {per: 1000}
who-both-sexes-years.csv:
  kind: rates
  trap: The row of years stands over the row that names the columns.
  keys: {rows: {year: 2019}, same_for: sex}
  right: [[female, 0, 0.003], [male, 90, 0.16]]
years-down-unlabelled.csv:
  kind: rates
  trap: Years run down a column that has no heading.
  keys: {rows: {year: 2000}, per: 10000, kind: rate, same_for: sex}
  right: [[female, 15, 0.0005], [female, 18, 0.0095]]

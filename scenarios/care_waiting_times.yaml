description: Waiting times for health care in Quebec to 2050, if the budget grows by 3% a year. Model II of Gaudette (2013).
model: care_waiting_times
cases: 200_000
cases_stand_for: 1
start: 2005
individuals:
  outcomes:
    years_in_queue: {of: exit, value: years_in_queue, statistic: mean, where: {unsolved: false}}
  lower_is_better: [years_in_queue]

description: Demand for free health care in Quebec in 2005, rationed by a queue. Model I of Gaudette (2013), recalibrated.
model: care_demand
cases: 200_000
cases_stand_for: 1
start: 2005
individuals:
  where: {sample: survey}
  outcomes:
    lifetime_value: {of: exit, value: lifetime_value}
    years_lived: exposure
  by: [{first_age: [18, 40, 65, 80]}]

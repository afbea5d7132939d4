description: Canadians' health in compas if, from 2020, smokers stop a quarter faster and entrants' odds of smoking are halved.
extends: compas
parameters:
  smoking.level: {scale: 1.25, where: {change: cessation}, from: 2020}
  smoking.initial: {shift: -0.693, where: {smoking_status: current, term: entrant}, from: 2020}

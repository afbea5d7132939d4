description: Canadians' health in compas if, from 2020, the odds of being obese at entry or two years later are a quarter lower.
extends: compas
parameters:
  obesity.equation: &lower {shift: -0.288, where: {obesity_class: [class_i, class_ii_iii], term: constant}, from: 2020}
  obesity.initial: *lower

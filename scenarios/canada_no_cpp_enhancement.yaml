description: Canada without the enhancement of the Canada and Quebec Pension Plans that began in 2019.
extends: canada
parameters:
  cpp.enhancement_rate: {scale: 0}
  cpp.enhancement_replacement: {scale: 0}

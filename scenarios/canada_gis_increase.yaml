description: Canada with a Guaranteed Income Supplement 10% higher from 2028, and the matching part of the Allowance too.
extends: canada
parameters:
  gis.amount: {scale: 1.1, from: 2028}
  gis.top_up: {scale: 1.1, from: 2028}
  allowance.survivor_amount: {scale: 1.1, from: 2028}

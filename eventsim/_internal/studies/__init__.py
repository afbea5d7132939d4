"""The verbs that take many runs: `fit`, `compare`, `uncertainty`, `sensitivity` and `grid`."""

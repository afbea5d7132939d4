extends: cohort
description: &a [*a]

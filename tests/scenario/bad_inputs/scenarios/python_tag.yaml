extends: cohort
description: !!python/object/apply:os.getcwd []

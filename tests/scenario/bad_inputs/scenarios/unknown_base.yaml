extends: chort

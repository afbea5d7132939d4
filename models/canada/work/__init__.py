"""Work: students' jobs, careers, parental leave, retirement, hours and earnings."""

"""From totals and histories to tables, trajectories and the run folder."""

# Simulation optimisation: share out a budget so that a project of five tasks ends soonest.
# Tiller sees only the simulator's replies, and has no gradient. Every sample is drawn.
variables:
  days: {start: [5, 5, 5, 5, 5], lower: 1, upper: 30}   # each task's mean duration
minimize: {command: [python3, simulation.py]}
subject_to:
  budget: sum([30, 20, 40, 10, 25] / days) <= 25         # a faster task costs more
solver:
  tolerance: 0.03                                        # halving it takes four times the runs

"""The flock, the hyper-heuristic loop and the annealer, for any problem."""

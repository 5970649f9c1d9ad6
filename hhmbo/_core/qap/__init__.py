"""The QAP: the moves of the paper, the tabu kernel, and the flock on top of it."""

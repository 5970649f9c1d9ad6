"""Fair shift rosters: the fairness oriented shift scheduling problem (FOSSP)."""

"""The compiled loops for rosters."""

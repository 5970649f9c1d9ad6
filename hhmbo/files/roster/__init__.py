"""Rosters: writing ours, and reading those or hand-made ones back."""

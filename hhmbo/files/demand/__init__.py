"""Demand tables, in every shape that planners save."""

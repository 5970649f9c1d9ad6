"""Proving that no roster is better: by arithmetic, then by the flow."""

"""The experiments of Alp and Alkaya (2021), as run by ``hhmbo reproduce``."""

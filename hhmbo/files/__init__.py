"""Reading and writing files."""

from hhmbo.files.qap_assignment import read_assignment, write_assignment
from hhmbo.files.qap_layout import Layout, read_layout
from hhmbo.files.qap_solution import Solution, read_solution

__all__ = [
    "Layout",
    "Solution",
    "read_assignment",
    "read_layout",
    "read_solution",
    "write_assignment",
]

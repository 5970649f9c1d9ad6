"""Reading and writing files."""

from hhmbo.files.qap.assignment import read_assignment, write_assignment
from hhmbo.files.qap.layout import Layout, read_layout
from hhmbo.files.qap.solution import Solution, read_solution

__all__ = [
    "Layout",
    "Solution",
    "read_assignment",
    "read_layout",
    "read_solution",
    "write_assignment",
]

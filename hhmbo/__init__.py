"""Provably fair shift rosters and a fast quadratic assignment solver."""

from hhmbo import qaplib, reference, report
from hhmbo.build import __version__ as __version__
from hhmbo.build import build_info
from hhmbo.files.demand import read_demand
from hhmbo.files.qap_instance import read_qap
from hhmbo.files.roster import Roster
from hhmbo.files.roster_reading import read_roster
from hhmbo.files.rules_file import read_rules
from hhmbo.files.staff import read_staff
from hhmbo.fossp.check import Violation, check_roster
from hhmbo.fossp.headcount import min_employees
from hhmbo.fossp.result import RosterResult
from hhmbo.fossp.rules import Rules, Shift
from hhmbo.fossp.samples import generate_demand, sample_demand
from hhmbo.fossp.solve import solve_fossp
from hhmbo.fossp.staff import Employee
from hhmbo.qap.result import QAPResult
from hhmbo.qap.solve import solve_qap
from hhmbo.report.writing import write_roster
from hhmbo.search.errors import BudgetError, InfeasibleError, InputError, Interrupted
from hhmbo.search.methods import HH, HHMBO, MBO, SA
from hhmbo.search.minimize import MinimizeResult, minimize
from hhmbo.search.moves import permutation_moves

__all__ = [
    "HH",
    "HHMBO",
    "MBO",
    "SA",
    "BudgetError",
    "Employee",
    "InfeasibleError",
    "InputError",
    "Interrupted",
    "MinimizeResult",
    "QAPResult",
    "Roster",
    "RosterResult",
    "Rules",
    "Shift",
    "Violation",
    "build_info",
    "check_roster",
    "generate_demand",
    "min_employees",
    "minimize",
    "permutation_moves",
    "qaplib",
    "read_demand",
    "read_qap",
    "read_roster",
    "read_rules",
    "read_staff",
    "reference",
    "report",
    "sample_demand",
    "solve_fossp",
    "solve_qap",
    "write_roster",
]

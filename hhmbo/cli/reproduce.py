"""``hhmbo reproduce``: rerun the paper's experiments."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from hhmbo.cli.status import DONE, INTERRUPTED
from hhmbo.common.arguments import one_of, positive_number, whole_number
from hhmbo.common.errors import InputError

EXPERIMENTS = {
    "heuristics": "Table 7",
    "tuning": "Tables 8 to 10",
    "exact": "Table 11",
    "rosters": "Tables 12 to 14 and Figure 3",
    "qaplib": "Table 15",
}
FORMS = {
    "quick": "a minute or less on two cores (the default)",
    "medium": "every size and instance, with fewer demands and runs",
    "full": "the paper's protocol: an hour and a half or more on two cores",
}
EXAMPLES = """\
examples:
  hhmbo reproduce
  hhmbo reproduce rosters --full --out full-run --scheduler tcp://127.0.0.1:8786
  hhmbo reproduce qaplib --instances tai30a tai50a --methods auto MBO:birds=5 --time-limit 1

A run that is stopped goes on from where it was when you repeat its command."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.epilog = EXAMPLES
    choices = "; ".join(f"{name}: {tables}" for name, tables in EXPERIMENTS.items())
    parser.add_argument("experiments", nargs="*", help=f"{choices}. Default: all")
    form = parser.add_argument_group("size").add_mutually_exclusive_group()
    for name, size in FORMS.items():
        form.add_argument(f"--{name}", dest="form", action="store_const", const=name, help=size)

    add = parser.add_argument_group("changes to the protocol").add_argument
    add("--seed", type=int, metavar="N", help="every run's seed derives from it; default: 0")
    add("--repeats", type=int, metavar="N", help="rosters, qaplib: runs on each instance")
    add("--sizes", type=int, nargs="+", metavar="N", help="rosters: headcounts")
    add("--demands", type=int, metavar="N", help="rosters: demands for each headcount")
    add("--instances", nargs="+", metavar="NAME", help="qaplib: names, or all")
    add("--methods", nargs="+", metavar="NAME", help="qaplib: such as tabu or HHMBO_AS_OI:birds=5")
    add("--time-limit", type=float, metavar="SECONDS", help="qaplib, exact: for each run")
    add("--max-evaluations", type=int, metavar="N", help="qaplib: for each run; default: n cubed")

    add = parser.add_argument_group("running").add_argument
    add("--out", type=Path, default="reproduction", metavar="DIR", help="default: reproduction")
    add("--workers", type=int, default=-1, metavar="N", help="processes; default: -1, all cores")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers")
    add("--progress", action=argparse.BooleanOptionalAction, help="default: on a terminal")
    add("--json", action="store_true", help="print the outcome as one JSON object")


def run(args: argparse.Namespace) -> int:
    """Run the experiments, and print where the results are and which claims held."""
    from hhmbo.experiments.campaign import reproduce
    from hhmbo.experiments.report import skipped_note
    from hhmbo.files.json_form import plain, to_json
    from hhmbo.search.run import Run

    experiments = [one_of("experiment", name, [*EXPERIMENTS]) for name in args.experiments]
    try:
        outcome = reproduce(
            experiments or [*EXPERIMENTS],
            _protocol(args),
            args.out,
            workers=Run(workers=args.workers).workers,
            scheduler=args.scheduler,
            progress=sys.stderr.isatty() if args.progress is None else args.progress,
        )
    except KeyboardInterrupt:
        print("hhmbo: interrupted; repeat the command to go on from here", file=sys.stderr)
        return INTERRUPTED
    if outcome.skipped:
        print(f"hhmbo: {skipped_note(outcome.skipped)}", file=sys.stderr)
    if args.json:
        print(to_json(plain(outcome)))
        return DONE
    for finding in outcome.findings:
        print(f"{'held' if finding.held else 'not held':<10}{finding.claim}")
    print(f"{outcome.made:,} runs made and {outcome.resumed:,} kept from before: {outcome.runs}")
    print(f"The report, with the tables and the evidence: {outcome.report}")
    return DONE


def _protocol(args: argparse.Namespace) -> Any:
    from hhmbo.experiments import protocol
    from hhmbo.fossp.model.staff import MAX_PEOPLE

    changes: dict[str, Any] = {}
    counts = {"seed": 0, "demands": 1, "max_evaluations": 1, "repeats": 1}
    for name, least in counts.items():
        if getattr(args, name) is not None:
            changes[name] = whole_number(f"--{name.replace('_', '-')}", getattr(args, name), least)
    if repeats := changes.pop("repeats", None):
        changes |= {"roster_repeats": repeats, "qap_repeats": repeats}
    if args.time_limit is not None:
        seconds = positive_number("--time-limit", args.time_limit, most=1e9)
        changes |= {"time_limit": seconds, "exact_seconds": seconds}
    if args.sizes:
        sizes = {whole_number("--sizes", size, 10, MAX_PEOPLE) for size in args.sizes}
        changes["sizes"] = tuple(sorted(sizes))
    if args.instances:
        changes["instances"] = _instances(args.instances)
    if args.methods:
        changes["methods"] = _methods(args.methods)
    return replace(protocol.FORMS[args.form or "quick"], **changes)


def _instances(words: list[str]) -> tuple[str, ...]:
    from hhmbo.qaplib import catalogue

    names = catalogue() if words == ["all"] else _items(words)
    return tuple(dict.fromkeys(n.lower() if n.lower() in catalogue() else n for n in names))


def _methods(words: list[str]) -> tuple[str, ...]:
    from hhmbo.experiments.labels import TABU_SEARCHES, method_of
    from hhmbo.qap.heuristic.paper import HEURISTICS, QAP_DEFAULTS
    from hhmbo.search.methods import resolve_method

    labels = tuple(dict.fromkeys(_items(words)))
    for label in labels:
        resolve_method(method_of(label), QAP_DEFAULTS, HEURISTICS, TABU_SEARCHES)
    return labels


def _items(words: list[str]) -> list[str]:
    """Return the items of a list, whether blanks or commas part them."""
    items = [item for word in words for item in word.split(",") if item]
    if not items:
        raise InputError(f"expected one name or more, got {' '.join(words)!r}")
    return items

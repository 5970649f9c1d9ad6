"""Fuzz the parsers with atheris: whatever a file holds, only InputError may come out.

Needs the extra `fuzz` and a built checkout. The corpus and any finding stay under build/fuzz.
"""

import argparse
import contextlib
import io
import os
import sys
import tarfile
import warnings
import zipfile
from collections.abc import Callable
from pathlib import Path

import atheris
from workspace import ROOT, run

sys.path.insert(0, str(ROOT))
with atheris.instrument_imports(include=["hhmbo"]):
    import hhmbo
    from hhmbo import files
    from hhmbo.files.tables.reading import parse_sheets
    from hhmbo.qaplib.archives import unpack

FACTORY, SAMPLES = ROOT / "examples/factory", ROOT / "tests/samples"
TEMPLATES = ROOT / "hhmbo/files/templates"
TRIPS, BAYS = FACTORY / "trips.csv", FACTORY / "bays.csv"
LAYOUT = files.read_layout(TRIPS, coordinates=BAYS)
PAIRS = b"from,to,flow\na,b,1\nb,c,2.5\nc,a,3\n"
XLSX_SHEET = (
    b'<worksheet><dimension ref="A1:C2"/><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c>'
    b'<c r="C1" t="e"><v>#REF!</v></c></row><row><c s="1"><v>46391</v></c><c t="inlineStr"><is>'
    b'<t>D</t></is></c></row></sheetData><mergeCells><mergeCell ref="A1:B1"/></mergeCells>'
    b"</worksheet>"
)
ODS_CONTENT = (
    b'<office:document-content><table:table table:name="A">'
    b'<table:table-row table:number-rows-repeated="2">'
    b'<table:table-cell table:number-columns-repeated="3" office:value-type="float" '
    b'office:value="1"/><table:table-cell office:value-type="string">'
    b'<text:p>a<text:s text:c="2"/>b</text:p></table:table-cell></table:table-row></table:table>'
    b"</office:document-content>"
)
WORDS = (
    "from to total notes x y z name location facility cost lat lon day evening night mon tue sun "
    "week date off leave shifts fixed 2027-01-04 04/01/2027 jan 1e308 9223372036854775808 1,234 "
    "null true [] {} nan inf -1 sep=;"
)


def samples(pattern: str) -> list[bytes]:
    return [path.read_bytes() for path in sorted(SAMPLES.rglob(pattern))]


def small_archive() -> bytes:
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w") as archive:
        archive.add(BAYS, "qapdata/nug12.dat")
    return stream.getvalue()[:2048]


def as_part_of(sample: str, part: str) -> Callable[[Path], object]:
    """Read a workbook with the file for one part: a mutated archive would only fail its CRC."""
    with zipfile.ZipFile(SAMPLES / "planner" / sample) as archive:
        parts = {
            name: XLSX_SHEET if name.startswith("xl/worksheets/sheet") else archive.read(name)
            for name in archive.namelist()
        }

    def parse(path: Path) -> object:
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as book:
            for name, data in (parts | {part: path.read_bytes()}).items():
                book.writestr(name, data)
        return parse_sheets(stream.getvalue(), sample)

    return parse


# For each parser: the extension that it expects, how to call it on a path, and files to start from.
TARGETS: dict[str, tuple[str, Callable[[Path], object], list[bytes]]] = {
    "instance": (".dat", hhmbo.read_qap, [b"2 30\n\n0 3\n3 0\n\n0 5\n5.5 0\n"]),
    "solution": (".sln", lambda p: files.read_assignment(p, LAYOUT), samples("*.sln")),
    "matrix": (".csv", lambda p: files.read_layout(p, p), [TRIPS.read_bytes(), PAIRS, b"0 1\n1 0"]),
    "coordinates": (".csv", lambda p: files.read_layout(TRIPS, coordinates=p), [BAYS.read_bytes()]),
    "linear": (
        ".csv",
        lambda p: files.read_layout(TRIPS, coordinates=BAYS, linear=p),
        [b",Dock,North 1\nPaint,1,2\n", b"facility,location,cost\nPaint,Dock,1\n"],
    ),
    "assignment": (".csv", lambda p: files.read_assignment(p, LAYOUT), samples("assign*.csv")),
    "assignment-json": (".json", lambda p: files.read_assignment(p, LAYOUT), samples("assi*.json")),
    "demand": (
        ".csv",
        hhmbo.read_demand,
        [(TEMPLATES / "demand.csv").read_bytes(), *samples("ok_*")],
    ),
    "staff": (
        ".csv",
        hhmbo.read_staff,
        [(TEMPLATES / "staff.csv").read_bytes(), *samples("staff*.csv")],
    ),
    "rules": (
        ".toml",
        hhmbo.read_rules,
        [(TEMPLATES / "rules.toml").read_bytes(), *samples("*.toml")],
    ),
    "roster": (".csv", hhmbo.read_roster, samples("roster*.csv")),
    "roster-json": (".json", hhmbo.read_roster, samples("roster*.json")),
    "xlsx": (".xml", as_part_of("roster_v1.xlsx", "xl/worksheets/sheet1.xml"), [XLSX_SHEET]),
    "ods": (".xml", as_part_of("roster_v1.ods", "content.xml"), [ODS_CONTENT]),
    "archive": (".tar", lambda p: unpack(p.read_bytes(), p.name), [small_archive()]),
}


def fuzz(target: str, seconds: int) -> None:
    suffix, parse, seeds = TARGETS[target]
    home = ROOT / "build/fuzz" / target
    (home / "corpus").mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (home / f"corpus/seed-{number}").write_bytes(seed)
    (home / "words").write_text("".join(f'"{word}"\n' for word in WORDS.split()))
    # libFuzzer ends the process without cleaning up, so the scratch file has a fixed place.
    path = home / f"input{suffix}"

    def one_input(data: bytes) -> None:
        path.unlink(missing_ok=True)  # Much quicker than truncating it.
        path.write_bytes(data)
        with contextlib.suppress(hhmbo.InputError):
            parse(path)

    warnings.simplefilter("error")
    warnings.simplefilter("ignore", UserWarning)
    flags = [f"-max_total_time={seconds}", "-timeout=10", "-verbosity=0", "-print_final_stats=1"]
    places = [f"-artifact_prefix={home}{os.sep}", f"-dict={home}/words", f"{home}/corpus"]
    atheris.Setup([sys.argv[0], *flags, *places], one_input)
    atheris.Fuzz()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", help=f"of {', '.join(TARGETS)}; default: all")
    parser.add_argument("--seconds", type=int, default=180, help="for each; default: 180")
    args = parser.parse_args()
    if unknown := set(args.targets) - set(TARGETS):
        parser.error(f"unknown targets: {', '.join(unknown)}")
    if len(args.targets) == 1:
        fuzz(args.targets[0], args.seconds)
    for target in args.targets or TARGETS:
        run(sys.executable, __file__, target, "--seconds", args.seconds)


if __name__ == "__main__":
    main()

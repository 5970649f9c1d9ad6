"""``python -m hhmbo``: the same as the ``hhmbo`` command."""

from hhmbo.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())

"""The compiled loops. They trust their arguments: the Python above them validates."""

from importlib.util import find_spec

if find_spec("hhmbo._core.engine.problem") is None:
    raise ImportError(
        "hhmbo's compiled modules are missing: this is a source checkout that has not been built "
        "for this Python. Build it with `pip install -e .` in the checkout or, if you installed "
        "hhmbo already, start Python in another folder."
    )

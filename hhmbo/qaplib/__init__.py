"""Finding, fetching and generating the instances of QAPLIB."""

from hhmbo.qaplib.entries import Entry, catalogue
from hhmbo.qaplib.fetching import Fetched, fetch
from hhmbo.qaplib.instances import Instance, available, load

__all__ = ["Entry", "Fetched", "Instance", "available", "catalogue", "fetch", "load"]

"""The ``hhmbo`` command: one module for each subcommand."""

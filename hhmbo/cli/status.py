"""The exit statuses that all commands share."""

DONE = 0
NO_VALID_ROSTER = 1
BAD_INPUT = 2
INTERRUPTED = 130

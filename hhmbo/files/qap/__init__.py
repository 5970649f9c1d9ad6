"""QAPLIB's files, and layouts as labelled tables."""

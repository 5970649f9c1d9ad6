"""The heuristic search of "auto": a market of prices, and a flock that polishes."""

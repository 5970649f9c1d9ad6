"""Rosters as a flow of interchangeable people through the weeks."""

"""What the text of a cell means: days, shifts, numbers and names."""

"""What all problems share: methods, limits, results and errors."""

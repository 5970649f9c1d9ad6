"""Staff lists."""

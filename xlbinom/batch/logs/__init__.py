"""A test station's log, read and judged."""

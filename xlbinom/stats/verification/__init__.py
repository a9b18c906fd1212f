"""From a log of units to a verdict."""

"""Incoming inspection: the standard's plans, what a plan protects, and a history of lots."""

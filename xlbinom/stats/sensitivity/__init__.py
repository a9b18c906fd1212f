"""Sensitivity tests: units tried at different levels, each of which responds or not."""

"""Slips that show only beside a cell's headings and neighbours."""

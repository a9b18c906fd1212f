"""The workbooks that a reviewer reads, fills in and signs."""

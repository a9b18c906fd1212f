"""The Verification sheet and its log of units, for the template and for `xlbinom report`."""

"""The publications that several functions follow."""

CLOPPER_PEARSON = "Clopper and Pearson (1934), Biometrika 26, 404-413"
FISHER = "Fisher (1935), Journal of the Royal Statistical Society 98, 39-82"
SCHILLING = "Schilling and Neubauer (2017), Acceptance Sampling in Quality Control, 3rd edition"

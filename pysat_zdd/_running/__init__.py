"""Runs tasks under limits: the portfolio of plans, and the race with a CDCL solver."""

"""The sources of plans, one a file. planner.py lists them."""

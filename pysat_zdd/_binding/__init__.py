"""The native core's jobs as Python values. Nothing else touches cffi."""

"""The techniques that only counting and compiling have."""

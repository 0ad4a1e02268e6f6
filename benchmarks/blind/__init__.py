"""Problems that a language model wrote after the code, and without sight of it.

They have the form of those in `problems`.
"""

"""Branch and cut: the linear programs, one search, and its subtrees."""

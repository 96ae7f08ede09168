"""The production path: a floating-point guess, refinement, rising precision, the exact simplex.

Everything here minimises. Variable k < n is column k, and variable n + i is row i's activity.
"""

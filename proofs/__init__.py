"""Lemmas about linear programming, checked by machine."""

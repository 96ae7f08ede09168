"""Exact sparse and dense linear systems. Nothing here knows of linear programs."""

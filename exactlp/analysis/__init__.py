"""What can be said of a model beyond its answer: `bounds` and `explain`."""

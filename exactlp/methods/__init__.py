"""The papers' algorithms, each recording a trace: `simplex`, `interior` and `newton`."""

"""Inequalities over boxes and identities, decided by sympy's algebra and Arb's enclosures."""

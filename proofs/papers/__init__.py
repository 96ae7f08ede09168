"""The catalogue: one module for each topic of a paper. A new claim is one function in one of them.

A claim whose id ends in `-as-printed` is the paper's text as it reached us, through character
recognition; a refutation says nothing of whose slip it was.
"""

MODULES = (
    "tone_logarithms",
    "tone_constants",
    "tone_decrement",
    "tone_steps",
    "tone_reductions",
    "rounding",
    "tone_problems",
    "mizuno_cramer",
    "mizuno_counts",
    "mizuno_tardos",
    "furuse_updates",
    "furuse_starts",
    "lp_newton",
    "imai",
)

TONE = "Tone, Karmarkar's new LP method (2)"
MIZUNO = "Mizuno, Complexity of the simplex method for LP and a strongly polynomial algorithm"
FURUSE = "Furuse, On reducing the computation of the simplex method"
NEWTON = "A note on the LPS-Newton method of Kitahara, Mizuno and Shi"
IMAI = "Imai, On new algorithms for linear programming"
PAPERS = TONE, MIZUNO, FURUSE, NEWTON, IMAI

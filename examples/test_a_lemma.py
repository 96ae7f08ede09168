"""A property test on a lemma. Run it with python, with pytest, or with exactlp-proofs check."""

import exactlp
from exactlp.analysis.bounds import feasible_bases, largest_minor
from proofs import at_most, check, claim, strategies


@claim(given={"model": strategies.feasible_models()})
def small_denominators(model, most=None):
    """No coordinate of a vertex has a denominator above the largest minor of A."""
    form = exactlp.standard_form(model)
    bound = most or largest_minor(form).value
    for vertex in feasible_bases(form):
        at_most(max(value.denominator for value in vertex.x.values()), bound, "the denominator")


integral = small_denominators.variant(
    "integral-vertices", "Every vertex is an integer vector.", expected="refuted", most=1
)

if __name__ == "__main__":
    for outcome in check(small_denominators, integral):
        print(outcome, end="\n\n")
        assert outcome.as_expected

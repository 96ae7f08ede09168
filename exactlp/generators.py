"""Models for experiments: two classic hard cases, network problems, and a planted optimum.

The random ones depend on their arguments and `seed` alone.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from exactlp.certificate import Certificate
from exactlp.errors import InputError
from exactlp.model import Model
from exactlp.numbers import Number, exact
from exactlp.values import Values

__all__ = [
    "Planted",
    "assignment",
    "beale",
    "klee_minty",
    "min_cost_flow",
    "planted",
    "transportation",
]


def klee_minty(n: int) -> Model:
    """A cube on which Dantzig's rule visits all 2ⁿ vertices. Its optimum is 5ⁿ.

    Maximise Σ 2^(n-j)·x_j subject to Σ_{j<i} 2^(i-j+1)·x_j + x_i <= 5^i.
    """
    _at_least(1, n=n)
    A = {(i, j): 1 if i == j else 2 ** (i - j + 1) for i in range(n) for j in range(i + 1)}
    c, sides = [2 ** (n - 1 - j) for j in range(n)], [5 ** (i + 1) for i in range(n)]
    return Model(c, A, None, sides, sense="max", name=f"klee-minty-{n}")


def beale() -> Model:
    """Beale's example: Dantzig's rule cycles in six pivots from x1, x2, x3. Optimum: -1/20."""
    A = [
        [1, 0, 0, "1/4", -60, "-1/25", 9],
        [0, 1, 0, "1/2", -90, "-1/50", 3],
        [0, 0, 1, 0, 0, 1, 0],
    ]
    return Model([0, 0, 0, "-3/4", 150, "-1/50", 6], A, [0, 0, 1], [0, 0, 1], name="beale")


def transportation(sources: int, sinks: int, *, cost_digits: int = 2, seed: int = 0) -> Model:
    """A balanced transportation problem, with whole supplies and demands above zero."""
    _at_least(1, sources=sources, sinks=sinks)
    random = _random(seed, "amounts")
    shipped = [[random.randint(1, 9) for _ in range(sinks)] for _ in range(sources)]
    supplies, demands = list(map(sum, shipped)), list(map(sum, zip(*shipped)))
    return _bipartite(
        supplies, demands, _costs(sources * sinks, cost_digits, seed), "transportation"
    )


def assignment(n: int, *, cost_digits: int = 2, seed: int = 0) -> Model:
    """An n by n assignment problem: a transportation problem whose amounts are all 1."""
    _at_least(1, n=n)
    return _bipartite([1] * n, [1] * n, _costs(n * n, cost_digits, seed), "assignment")


def _bipartite(supplies: Sequence[int], demands: Sequence[int], c: list[int], name: str) -> Model:
    pairs = [(i, k) for i in range(len(supplies)) for k in range(len(demands))]
    A = {(row, j): 1 for j, (i, k) in enumerate(pairs) for row in (i, len(supplies) + k)}
    b = [*supplies, *demands]
    rows = [f"supply{i + 1}" for i in range(len(supplies))]
    rows += [f"demand{k + 1}" for k in range(len(demands))]
    columns = [f"x{i + 1}_{k + 1}" for i, k in pairs]
    return Model(c, A, b, b, row_names=rows, column_names=columns, name=name)


def min_cost_flow(
    nodes: int,
    arcs: int | None = None,
    *,
    cost_digits: int = 2,
    spread: bool = False,
    capacities: bool = False,
    seed: int = 0,
) -> Model:
    """A feasible flow problem on a ring of `nodes` with random chords, `arcs` in all.

    Each cost has `cost_digits` digits or, with `spread`, any number of digits up to that. The
    network and its supplies do not depend on those two. There are 3 arcs per node by default.
    """
    _at_least(2, nodes=nodes)
    most = nodes * (nodes - 1)
    count = min(3 * nodes, most) if arcs is None else arcs
    _at_least(nodes, arcs=count)
    if count > most:
        raise InputError(f"{nodes} nodes have room for {most} arcs, not {count}")
    random = _random(seed, "network")
    ends = dict.fromkeys((k, (k + 1) % nodes) for k in range(nodes))
    while len(ends) < count:
        tail, head = random.sample(range(nodes), 2)
        ends[tail, head] = None
    A, b, upper = {}, [0] * nodes, []
    for j, (tail, head) in enumerate(ends):
        flow = random.randint(0, 9)
        A[tail, j], A[head, j] = 1, -1
        b[tail] += flow
        b[head] -= flow
        upper.append(flow + random.randint(1, 9))
    return Model(
        _costs(count, cost_digits, seed, spread),
        A,
        b,
        b,
        upper=upper if capacities else None,
        row_names=[f"node{k + 1}" for k in range(nodes)],
        column_names=[f"x{tail + 1}_{head + 1}" for tail, head in ends],
        name="min-cost-flow",
    )


@dataclass(frozen=True, repr=False)
class Planted:
    """A `model` with its only optimal point `x`, and prices `y` that prove it."""

    model: Model
    x: Values
    y: Values
    objective: Fraction

    @property
    def certificate(self) -> Certificate:
        return Certificate("optimal", self.objective, self.x, self.y)

    def __repr__(self) -> str:
        return f"<Planted: {self.model!r}>"


def planted(
    m: int, n: int, *, density: Number = 1, digits: int = 1, degenerate: int = 0, seed: int = 0
) -> Planted:
    """A random model min c·x, Ax = b, x >= 0 in integers, of rank m, built round its optimum.

    A share `density` of A's entries is drawn, with up to `digits` digits; one basis is then made
    diagonally dominant. At the optimum, `degenerate` of its m variables are zero.
    """
    _at_least(1, m=m, digits=digits)
    _at_least(m, n=n)
    _at_least(0, degenerate=degenerate)
    if degenerate > m or not 0 <= (share := exact(density)) <= 1:
        raise InputError("degenerate must be at most m, and density between 0 and 1")
    random, top = _random(seed, "planted"), 10**digits - 1
    columns = [
        {
            i: random.choice((-1, 1)) * random.randint(1, top)
            for i in range(m)
            if random.random() < share
        }
        for _ in range(n)
    ]
    basis = random.sample(range(n), m)
    for i, j in enumerate(basis):
        columns[j][i] = sum(map(abs, columns[j].values())) + 1
    x, b = [0] * n, [0] * m
    for j in basis[degenerate:]:
        x[j] = random.randint(1, top)
        for i, a in columns[j].items():
            b[i] += a * x[j]
    y, basic = [random.randint(-top, top) for _ in range(m)], set(basis)
    z = [0 if j in basic else random.randint(1, top) for j in range(n)]
    c = [gap + sum(a * y[i] for i, a in column.items()) for gap, column in zip(z, columns)]
    A = {(i, j): a for j, column in enumerate(columns) for i, a in column.items()}
    model = Model(c, A, b, b, name="planted")
    return Planted(
        model,
        Values.of(dict(zip(model.column_names, x))),
        Values.of(dict(zip(model.row_names, y))),
        Fraction(sum(cost * value for cost, value in zip(c, x))),
    )


def _costs(count: int, digits: int, seed: int, spread: bool = False) -> list[int]:
    _at_least(1, cost_digits=digits)
    random = _random(seed, "costs")
    lengths = [random.randint(1, digits) if spread else digits for _ in range(count)]
    return [random.randrange(10 ** (length - 1), 10**length) for length in lengths]


def _random(seed: int, purpose: str) -> Random:
    """A stream for each purpose, so that changing the costs leaves the rest as it is."""
    return Random(f"{purpose} {seed}")


def _at_least(least: int, **sizes: int) -> None:
    for name, size in sizes.items():
        if isinstance(size, bool) or not isinstance(size, int) or size < least:
            raise InputError(f"{name} must be an int from {least} up")

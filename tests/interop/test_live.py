"""Live objects of the real HiGHS, Gurobi, PuLP and Pyomo packages.

Each builds  max x + 0.1y + 5  over  3x + y <= 2,  x - y >= -4,  y + z = 1,  y <= 1,  z free.
"""

import subprocess
import sys
from fractions import Fraction as F

import pytest

import exactlp
from exactlp import InputError, InputWarning, Model, interop
from tests.support import DATA

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")
EXPECTED = Model(
    [1, "0.1", 0],
    [[3, 1, 0], [1, -1, 0], [0, 1, 1]],
    [None, -4, 1],
    [2, None, 1],
    [0, 0, None],
    [None, 1, None],
    sense="max",
    offset=5,
    row_names="abc",
    column_names="xyz",
)
OPTIMUM = F(17, 3)


def highs_model(integer=False):
    highspy = pytest.importorskip("highspy")
    h = highspy.Highs()
    h.silent()
    x, y = (h.addIntegral if integer else h.addVariable)(name="x"), h.addVariable(ub=1, name="y")
    z = h.addVariable(lb=-highspy.kHighsInf, name="z")
    for name, row in zip("abc", [3 * x + y <= 2, x - y >= -4, y + z == 1]):
        h.addConstr(row, name=name)
    h.setObjective(x + 0.1 * y + 5, highspy.ObjSense.kMaximize)
    return h


def gurobi_model(integer=False):
    gp = pytest.importorskip("gurobipy")
    g = gp.Model()
    g.Params.OutputFlag = 0
    x, y = g.addVar(name="x", vtype="I" if integer else "C"), g.addVar(ub=1, name="y")
    z = g.addVar(lb=-gp.GRB.INFINITY, name="z")
    for name, row in zip("abc", [3 * x + y <= 2, x - y >= -4, y + z == 1]):
        g.addConstr(row, name=name)
    g.setObjective(x + 0.1 * y + 5, gp.GRB.MAXIMIZE)
    return g


def pulp_model(integer=False):
    pulp = pytest.importorskip("pulp")
    p = pulp.LpProblem("p", pulp.LpMaximize)
    x = p.add_variable("x", 0, cat="Integer" if integer else "Continuous")
    y, z = p.add_variable("y", 0, 1), p.add_variable("z")
    p += x + 0.1 * y + 5
    for name, row in zip("abc", [3 * x + y <= 2, x - y >= -4, y + z == 1]):
        p += row, name
    return p


def pyomo_model(integer=False):
    pyo = pytest.importorskip("pyomo.environ")
    m = pyo.ConcreteModel()
    m.x = pyo.Var(domain=pyo.NonNegativeIntegers if integer else pyo.NonNegativeReals)
    m.y, m.z = pyo.Var(bounds=(0, 1)), pyo.Var()
    m.a = pyo.Constraint(expr=3 * m.x + m.y <= 2)
    m.b = pyo.Constraint(expr=m.x - m.y + 1 >= -3)
    m.c = pyo.Constraint(expr=m.y + m.z == 1)
    m.gain = pyo.Objective(expr=m.x + 0.1 * m.y + 5, sense=pyo.maximize)
    return m


@pytest.mark.parametrize("build", [highs_model, gurobi_model, pulp_model, pyomo_model])
def test_every_library_gives_the_same_model(build):
    live = build()
    assert interop.as_model(live) == EXPECTED
    assert interop.as_model(live, floats="binary").c[1] == F(0.1)
    result = exactlp.solve(live)
    assert result.objective == OPTIMUM and exactlp.check(live, result.certificate)
    assert exactlp.certify(live, result.basis) and exactlp.certify(live, point=result.x)
    with pytest.raises(InputError, match="holds no solution"):
        exactlp.certify(live)
    with pytest.raises(InputError, match="'x' is an integer variable"):
        exactlp.solve(build(integer=True))
    assert interop.as_model(build(integer=True), relax=True) == EXPECTED


@pytest.mark.parametrize(("build", "run"), [(highs_model, "run"), (gurobi_model, "optimize")])
def test_a_solver_s_basis_is_judged_or_else_its_point(build, run):
    live, whole = build(), build(integer=True)
    getattr(live, run)()
    getattr(whole, run)()
    verdict = exactlp.certify(live)
    assert verdict and (verdict.given, verdict.objective) == ("basis", OPTIMUM)
    verdict = exactlp.certify(whole, relax=True)
    assert (verdict.given, verdict.gap) == ("point", F("5.1") - OPTIMUM)


def test_ranged_rows_and_every_bound():
    highs, path = highs_model(), str(DATA / "bases" / "probe.mps")
    highs.readModel(path)
    highs.run()
    assert interop.as_model(highs) == exactlp.read(path)
    assert exactlp.certify(highs).optimum == -21
    gurobi = pytest.importorskip("gurobipy").read(path)
    gurobi.optimize()
    assert exactlp.certify(gurobi).optimum == -21


def test_highs_without_names_and_with_a_hessian():
    h = highs_model()
    h.clearModel()
    h.addVars(2, [0, 0], [1, 1])
    h.addRow(1, 2, 0, [], [])
    model = interop.as_model(h)
    assert (model.column_names, model.row_names) == (("c0", "c1"), ("r0",))
    h.passHessian(2, 1, 1, [0, 1, 1], [0], [1.0])
    with pytest.raises(InputError, match="quadratic"):
        exactlp.solve(h)


def test_gurobi_repeated_names_and_absent_sides():
    g = gurobi_model()
    g.addConstr(g.addVar(name="x", vtype="B") <= float("inf"))
    with pytest.warns(InputWarning, match="'x#3'"):
        model = interop.as_model(g, relax=True)
    assert (model.upper[3], model.row_upper[3]) == (1, None)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda g, x: g.setObjective(x * x), "quadratic objective"),
        (lambda g, x: g.addConstr(x * x <= 1), "quadratic constraints"),
        (lambda g, x: g.addSOS(1, [x]), "SOS"),
        (lambda g, x: g.addGenConstrAbs(x, g.addVar()), "general constraints"),
        (lambda g, x: g.setPWLObj(x, [0, 1, 2], [0, 1, 3]), "piecewise"),
        (lambda g, x: g.setObjectiveN(x, 1), "several objectives"),
        (lambda g, x: g.addVar(1, 2, vtype="S"), "semi-continuous"),
    ],
)
def test_gurobi_refusals(edit, cause):
    g = gurobi_model()
    edit(g, g.addVar())
    with pytest.raises(InputError, match=cause):
        exactlp.solve(g, relax=True)


def test_pulp_solved_by_highs():
    problem = pulp_model()
    problem.solve(pytest.importorskip("pulp").HiGHS(msg=False))
    verdict = exactlp.certify(problem, repair=True)
    assert not verdict and 0 < verdict.distance < 1e-15 and verdict.result.x["x"] == F(2, 3)


def pulp_status(problem, **options):
    """PuLP 3 returns its status code, and PuLP 4 an object that holds it."""
    outcome = problem.solve(interop.ExactLP(**options).copy())
    return getattr(outcome, "status", outcome)


def test_the_pulp_solver():
    problem = pulp_model()
    assert pulp_status(problem) == 1
    assert problem.solver.result.objective == OPTIMUM
    assert [(v.varValue, v.dj) for v in problem.variables()] == [(2 / 3, 0), (0, -7 / 30), (1, 0)]
    if hasattr(pytest.importorskip("pulp"), "LpSolveStats"):
        rows = problem.constraints()[:2]
        assert [(row.pi, row.slack) for row in rows] == [(1 / 3, 0), (0, -14 / 3)]
        with pytest.raises(InputError, match="floats only"):
            interop.ExactLP(fractions=True)
        return
    assert pulp_status(problem, fractions=True) == problem.status == 1
    rows = [problem.constraints[name] for name in "ab"]
    assert [(row.pi, row.slack) for row in rows] == [(F(1, 3), 0), (0, F(-14, 3))]
    assert exactlp.certify(problem)


def test_the_pulp_solver_s_other_outcomes():
    pulp, problem = pytest.importorskip("pulp"), pulp_model(integer=True)
    with pytest.raises(InputError, match="mip=False"):
        problem.solve(interop.ExactLP())
    assert pulp_status(problem, mip=False) == 1
    out_of_time = pulp.LpSolveStatus.TimeLimit if hasattr(pulp, "LpSolveStats") else 0
    assert pulp_status(problem, mip=False, timeLimit=0) == out_of_time
    assert {v.varValue for v in problem.variables()} == {None}
    problem = pulp.LpProblem()
    x = problem.add_variable("x")
    problem += x <= 1
    assert pulp_status(problem) == 1  # it has no objective
    problem.setObjective(1 * x)
    assert pulp_status(problem) == -2
    problem += x >= 1.0000000000001
    assert pulp_status(problem) == -1


def test_pyomo_solved_by_highs():
    m = pyomo_model()
    pytest.importorskip("pyomo.environ").SolverFactory("appsi_highs").solve(m)
    verdict = exactlp.certify(m, repair=True)
    assert not verdict and 0 < verdict.distance < 1e-15 and verdict.optimum == OPTIMUM


def test_pyomo_expressions_are_expanded_exactly():
    pyo, m = pytest.importorskip("pyomo.environ"), pyomo_model()
    m.p = pyo.Param(initialize=0.1, mutable=True)
    m.part = pyo.Block()
    m.part.w, m.k = pyo.Var([1, 2], bounds=(3 * m.p, None)), pyo.Var(domain=pyo.Integers)
    m.k.fix(3)
    m.e = pyo.Expression(expr=m.p**2 * (m.x + m.k * m.part.w[2]))
    m.part.r = pyo.Constraint(expr=(-m.p, m.e - (m.y + 1) / m.k, pyo.sqrt(40 * m.p)))
    m.c.deactivate()
    model = interop.as_model(m)
    assert model.column_names == ("x", "y", "part.w[2]") and model.lower[2] == F(3, 10)
    assert model.row("part.r") == {"x": F(1, 100), "y": F(-1, 3), "part.w[2]": F(3, 100)}
    assert (model.row_lower[2], model.row_upper[2]) == (F(7, 30), F(7, 3))


@pytest.mark.parametrize(
    ("component", "cause"),
    [
        (lambda pyo, m: pyo.Constraint(expr=m.x * m.y <= 1), r"'more'.*nonlinear term 'x\*y'"),
        (lambda pyo, m: pyo.Constraint(expr=pyo.exp(m.x) <= 1), "nonlinear"),
        (lambda pyo, m: pyo.Objective(expr=m.x), "several active objectives"),
        (lambda pyo, m: pyo.SOSConstraint(rule=lambda m: [m.x, m.y], sos=1), "SOSConstraint"),
        (lambda pyo, m: pyo.LogicalConstraint(expr=pyo.lnot(pyo.BooleanVar())), "Logical"),
    ],
)
def test_pyomo_refusals(component, cause):
    m = pyomo_model()
    m.more = component(pytest.importorskip("pyomo.environ"), m)
    with pytest.raises(InputError, match=cause):
        exactlp.solve(m)


def test_other_objects_are_refused():
    with pytest.raises(InputError, match="a float is not a model"):
        exactlp.solve(1.5)


def test_no_library_is_imported_early():
    code = (
        "import sys, exactlp, exactlp.interop as i; i.write_vipr, i.write_solution, i.read_point;"
        "exactlp.certify({'c': [1]}, point=[0]); exactlp.linprog([1]);"
        "print({'pulp', 'pyomo', 'gurobipy', 'scipy', 'numpy', 'highspy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"

"""The CPLEX LP reader, with `p/q` literals. docs/formats.md lists its conventions."""

from __future__ import annotations

from gmpy2 import mpq

from exactlp.data import Data, Sparse, sparse, transpose
from exactlp.errors import InputError, quoted
from exactlp.formats.lp_tokens import Section, Token, sections
from exactlp.formats.reading import Options, Reader
from exactlp.formats.writing import unused
from exactlp.model import Model
from exactlp.numbers import ONE, ZERO, infinite_sign


def parse_lp(text: str, source: str, options: Options) -> Model:
    reader = _LpReader(source, options)
    found = sections(text, source)
    try:
        model = reader.read(found)
    except InputError as error:
        raise reader.error(error.cause) from None
    reader.give_warnings()
    return model


def _direction(relation: str) -> int:
    """Which limit `expression relation number` sets: -1 the lower, +1 the upper, 0 both."""
    return 1 if "<" in relation else -1 if ">" in relation else 0


class _LpReader(Reader):
    def __init__(self, source: str, options: Options) -> None:
        super().__init__(source, options)
        self.columns: dict[str, int] = {}
        self.row_names: dict[str, int] = {}
        self.rows: list[Sparse] = []
        self.sides: list[dict[int, mpq | None]] = []
        self.bounds: dict[int, dict[int, mpq | None]] = {}
        self.tokens: list[Token] = []
        self.at = 0

    def read(self, found: list[Section]) -> Model:
        if not found or found[0].kind not in ("min", "max"):
            self.line = found[0].line if found else 0
            raise self.error("an LP file begins with Minimize or Maximize")
        if found[-1].kind != "end" and not any(section.kind == "end" for section in found):
            self.line = (found[-1].tokens or found)[-1].line
            raise self.error("the file ends without End: it may be cut short")
        self._open(found[0])
        self._label()
        costs, offset = self._expression()
        self._take("end", "+ or -")
        for section in found[1:]:
            self._open(section)
            if section.kind == "end":
                if section.tokens or section is not found[-1]:
                    raise self.error("the file goes on after End")
            elif section.kind in ("min", "max"):
                raise self.error("a second objective")
            elif section.kind == "refused" and section.tokens:
                raise self.error(f"the {section.title} section is not supported")
            while self._peek() != "end":
                self._statement(section)
        return self._model(costs, offset, found[0].kind == "max")

    def _open(self, section: Section) -> None:
        last = section.tokens[-1].line if section.tokens else section.line
        self.tokens = [*section.tokens, *[Token("end", "the section's end", last)] * 3]
        self.at, self.line = 0, section.line

    def _peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead].kind

    def _take(self, kind: str, wanted: str = "") -> str:
        token = self.tokens[self.at]
        self.line = token.line
        if token.kind != kind:
            if token.text in ("[", "^", "*"):
                raise self.error("quadratic terms are not supported")
            shown = token.text if token.kind == "end" else quoted(token.text)
            raise self.error(f"expected {wanted or 'a ' + kind}, not {shown}")
        self.at += 1
        return token.text

    def _column(self) -> int:
        name = self._take("name", "a variable")
        if name.lower() in ("nan", "inf", "infinity"):
            raise self.error(f"{quoted(name)} is not a finite number, and cannot name a variable")
        return self.columns.setdefault(name, len(self.columns))

    def _label(self) -> str | None:
        if self._peek(1) != "colon":
            return None
        label = self._take("number" if self._peek() == "number" else "name")
        self._take("colon")
        return label

    def _signs(self) -> bool:
        """Pass over any signs; do they negate?"""
        negative = False
        while self._peek() == "sign":
            negative ^= self._take("sign") == "-"
        return negative

    def _expression(self) -> tuple[dict[int, mpq], mpq]:
        terms: dict[int, mpq] = {}
        constant, more = ZERO, self._peek() in ("sign", "number", "name")
        while more:
            minus, value = "-" * self._signs(), None
            if self._peek() == "number":
                value = self.numbers[minus + self._take("number")]
            if value is not None and self._peek() != "name":
                constant += value
            else:
                j, value = self._column(), self.numbers[minus + "1"] if value is None else value
                terms[j] = terms[j] + value if j in terms else value
            more = self._peek() == "sign"
        return terms, constant

    def _spelling(self) -> str:
        """A signed number or infinity."""
        minus = "-" * self._signs()
        if self._peek() == "name" and infinite_sign(self.tokens[self.at].text):
            return minus + self._take("name")
        return minus + self._take("number")

    def _leading_limit(self) -> dict[int, mpq | None]:
        """The `number relation` that may come before a row's terms or a bound's variable."""
        ahead = 0
        while self._peek(ahead) == "sign":
            ahead += 1
        token = self.tokens[self.at + ahead]
        if self._peek(ahead + 1) != "relation" or not (
            token.kind == "number" or infinite_sign(token.text)
        ):
            return {}
        spelling = self._spelling()
        return self._limits(spelling, -_direction(self._take("relation")))

    def _limits(self, spelling: str, direction: int) -> dict[int, mpq | None]:
        return dict.fromkeys([direction] if direction else [-1, 1], self.limit(spelling, direction))

    def _trailing_limit(self, limits: dict[int, mpq | None]) -> None:
        if self._peek() == "relation" or not limits:
            direction = _direction(self._take("relation", "<=, >= or ="))
            more = self._limits(self._spelling(), direction)
            if more.keys() & limits.keys():
                raise self.error("the two relations of a range must point the same way")
            limits.update(more)

    def _statement(self, section: Section) -> None:
        if section.kind == "rows":
            self._row()
        elif section.kind == "bounds":
            self._bound()
        else:
            self.line = section.line
            self.integer(f"the {section.title} section")
            j = self._column()
            if section.kind == "binary":
                self.bounds[j] = {-1: ZERO, 1: ONE, **self.bounds.get(j, {})}

    def _row(self) -> None:
        if (name := self._label()) is not None:
            if name in self.row_names:
                raise self.error(f"the row name {quoted(name)} repeats")
            self.row_names[name] = len(self.rows)
        sides = self._leading_limit()
        terms, constant = self._expression()
        self._trailing_limit(sides)
        following = self.tokens[self.at]
        if following.line == self.line and following.kind != "end" and self._peek(1) != "colon":
            if following.text == "-" and self._peek(1) == "relation":
                raise self.error("indicator constraints are not supported")
            raise self.error(
                f"a row ends with its right side, but {quoted(following.text)} follows"
            )
        self.rows.append(sparse(terms.items()))
        self.sides.append({k: None if s is None else s - constant for k, s in sides.items()})

    def _bound(self) -> None:
        limits = self._leading_limit()
        j = self._column()
        if not limits and self.tokens[self.at].text.lower() == "free":
            self._take("name")
            limits = {-1: None, 1: None}
        else:
            self._trailing_limit(limits)
        self.bounds.setdefault(j, {}).update(limits)

    def _model(self, costs: dict[int, mpq], offset: mpq, maximize: bool) -> Model:
        n = len(self.columns)
        bounds = [self.bounds.get(j, {}) for j in range(n)]
        data = Data(
            tuple(costs.get(j, ZERO) for j in range(n)),
            transpose(self.rows, n),
            tuple(sides.get(-1) for sides in self.sides),
            tuple(sides.get(1) for sides in self.sides),
            tuple(limits.get(-1, ZERO) for limits in bounds),
            tuple(limits.get(1) for limits in bounds),
            offset,
            maximize,
        )
        given = {i: name for name, i in self.row_names.items()}
        names = [given.get(i) or unused(f"r{i + 1}", self.row_names) for i in range(data.m)]
        return Model.from_data(data, names, self.columns)

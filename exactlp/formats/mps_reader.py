"""The MPS reader. docs/formats.md lists its conventions.

A file is read as free MPS; if that fails, by the fixed columns, where names may hold blanks.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from gmpy2 import mpq

from exactlp.data import Data, Sparse
from exactlp.errors import InputError, quoted
from exactlp.formats.reading import Options, Reader
from exactlp.model import Model
from exactlp.numbers import ONE, ZERO

_ORDER = ("NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_REFUSED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    "CSECTION": "conic constraints",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "a piecewise-linear objective",
    "LAZYCONS": "lazy constraints",
    "USERCUTS": "user cuts",
}
_SENSES = {"MIN": False, "MINIMIZE": False, "MAX": True, "MAXIMIZE": True}
_VALUELESS = ("FR", "MI", "PL", "BV")
_OBJECTIVE = -1


def parse_mps(text: str, source: str, options: Options) -> Model:
    lines = text.split("\n")
    try:
        reader = _MpsReader(source, options, str.split)
        model = reader.read(lines)
    except InputError as as_free:
        try:
            reader = _MpsReader(source, options, fixed_fields)
            model = reader.read(lines)
        except InputError as as_fixed:
            further = (as_fixed.line or 0) > (as_free.line or 0)
            raise (as_fixed if further else as_free) from None
    reader.give_warnings()
    return model


def fixed_fields(line: str) -> list[str]:
    """The non-empty fields of a fixed-format line. A line's last number may run on."""
    if not line[:1].isspace():
        return line.split()
    tail = line[24:].split()
    if len(tail) > 1:
        tail = [line[24:36], line[39:47], line[49:]]
    if (
        line[3:4] + line[12:14] + line[22:24] + (line[36:39] + line[47:49]) * (len(tail) > 1)
    ).strip():
        raise InputError("the fields are not in the columns of fixed MPS")
    return [
        field for part in (line[1:3], line[4:12], line[14:22], *tail) if (field := part.strip())
    ]


class _MpsReader(Reader):
    def __init__(self, source: str, options: Options, split: Callable[[str], list[str]]) -> None:
        super().__init__(source, options)
        self.split = split
        self.name, self.objective_name, self.maximize = "", "", False
        self.rows: dict[str, int] = {}
        self.kinds: list[str] = []
        self.columns: dict[str, int] = {}
        self.entries: list[Sparse] = []
        self.cost: list[mpq] = []
        self.sides: dict[int, mpq | None] = {}
        self.ranges: dict[int, mpq | None] = {}
        self.lower: dict[int, mpq | None] = {}
        self.upper: dict[int, mpq | None] = {}
        self.set_names: dict[str, str] = {}
        self.header: list[str] | None = None

    def read(self, lines: list[str]) -> Model:
        try:
            self._sections(enumerate(lines, 1))
        except InputError as error:
            raise self.error(error.cause) from None
        return self._model()

    def _sections(self, lines: Iterator[tuple[int, str]]) -> None:
        if next(self._records(lines), None):
            raise self.error("expected an MPS section such as NAME or ROWS")
        seen: set[str] = set()
        while (header := self.header) is not None:
            section = header[0].upper()
            if section in _REFUSED:
                raise self.error(f"the {section} section holds {_REFUSED[section]}: not supported")
            if section in seen:
                raise self.error(f"a second {section} section")
            seen.add(section)
            records = self._records(lines)
            if section == "ENDATA":
                if "ROWS" not in seen:
                    raise self.error("there is no ROWS section")
                if next(records, None) or self.header:
                    raise self.error("the file goes on after ENDATA")
                return
            if section == "COLUMNS":
                self._columns(records)
            elif section in _ORDER[:3]:
                self._setting(section, header[1:], records)
            else:
                take = (
                    self._row if section == "ROWS" else self._bound if section == "BOUNDS" else None
                )
                for fields in records:
                    take(fields) if take else self._sides(section, fields)
        raise self.error("the file ends without ENDATA: it may be cut short")

    def _records(self, lines: Iterator[tuple[int, str]]) -> Iterator[list[str]]:
        """The fields of each line up to the next section's header, which is left in `header`."""
        split = self.split
        for self.line, line in lines:
            if line[:1] not in " \t*":
                fields = line.split()
                word = fields[0].upper() if fields else ""
                short = len(fields) < 3 or word == "NAME"  # free MPS need not indent its data
                if short and (word in _ORDER or word in _REFUSED):
                    self.header = fields
                    return
                if len(fields) == 1 and word not in _SENSES:
                    raise self.error(f"{quoted(fields[0])} is not an MPS section")
            if (fields := split(line)) and line[0] != "*":
                yield fields
        self.header = None

    def _setting(self, section: str, words: list[str], records: Iterator[list[str]]) -> None:
        line = self.line
        for fields in records:
            if words:
                raise self.error(f"unexpected data in the {section} section")
            words, line = fields, self.line
        value = " ".join(words)
        if section == "NAME":
            self.name = value
        elif section == "OBJNAME" and not self.rows:
            self.objective_name = value
        elif section == "OBJSENSE" and value.upper() in _SENSES:
            self.maximize = _SENSES[value.upper()]
        else:
            self.line = line
            wanted = "must come before ROWS" if section == "OBJNAME" else "must be MIN or MAX"
            raise self.error(f"{section} {wanted}")

    def _row(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        if len(fields) != 2 or kind not in ("N", "L", "G", "E"):
            raise self.error("expected a row's type (N, L, G or E) and its name")
        name = fields[1]
        if name in self.rows:
            raise self.error(f"the row name {quoted(name)} repeats")
        if kind == "N" and self.objective_name in ("", name):
            self.objective_name, self.rows[name] = name, _OBJECTIVE
        else:
            self.rows[name] = len(self.kinds)
            self.kinds.append(kind)

    def _columns(self, records: Iterator[list[str]]) -> None:
        """The bulk of every file, so this loop is kept lean."""
        rows, numbers, current = self.rows, self.numbers, None
        column: dict[int, mpq] = {}
        for fields in records:
            count = len(fields)
            if count != 3 and count != 5:
                raise self.error("expected a column's name, then one or two rows with values")
            if fields[1] == "'MARKER'":
                self.integer(f"the marker {fields[2]}")
                continue
            if fields[0] != current:
                if current is not None:
                    self._close(column)
                current, column = fields[0], {}
                if current in self.columns:
                    raise self.error(f"the column {quoted(current)} appears in two places")
                self.columns[current] = len(self.columns)
            i = rows.get(fields[1])
            if i is None or i in column:
                raise self._bad_row(fields[1])
            column[i] = numbers[fields[2]]
            if count == 5:
                i = rows.get(fields[3])
                if i is None or i in column:
                    raise self._bad_row(fields[3])
                column[i] = numbers[fields[4]]
        if current is not None:
            self._close(column)

    def _close(self, column: dict[int, mpq]) -> None:
        self.cost.append(column.pop(_OBJECTIVE, ZERO))
        if not all(column.values()):
            column = {i: a for i, a in column.items() if a}
        self.entries.append((tuple(column), tuple(column.values())))

    def _bad_row(self, name: str) -> InputError:
        fault = "is given a second value" if name in self.rows else "is not in the ROWS section"
        return self.error(f"the row {quoted(name)} {fault}")

    def _is_later_set(self, section: str, name: str) -> bool:
        """A file may hold several sets of sides or bounds; by convention the first one counts."""
        if (first := self.set_names.setdefault(section, name)) != name:
            cause = f"a second {section} set, {quoted(name)}, is ignored; {quoted(first)} is used"
            self.warn(section, cause)
        return first != name

    def _sides(self, section: str, fields: list[str]) -> None:
        if not 2 <= len(fields) <= 5:
            raise self.error("expected a set's name, then one or two rows with values")
        if len(fields) % 2 and self._is_later_set(section, fields.pop(0)):
            return
        given = self.sides if section == "RHS" else self.ranges
        for name, spelling in zip(fields[::2], fields[1::2]):
            i = self.rows.get(name)
            if i is None or i in given:
                raise self._bad_row(name)
            kind = "N" if i == _OBJECTIVE else self.kinds[i]
            if section == "RHS":
                given[i] = self.limit(spelling, 1 if kind == "L" else -1 if kind == "G" else 0)
            elif kind == "N":
                raise self.error(f"the free row {quoted(name)} cannot have a range")
            else:
                if kind == "E":
                    self.kinds[i] = "L" if spelling.startswith("-") else "G"
                given[i] = self.limit(spelling.lstrip("-"), 1)

    def _bound(self, fields: list[str]) -> None:
        kind = fields.pop(0).upper()
        if kind == "SC":
            raise self.error("the bound type SC asks for a semi-continuous variable: not supported")
        if kind in ("BV", "LI", "UI"):
            self.integer(f"the bound type {kind}")
        elif kind not in ("LO", "UP", "FX", *_VALUELESS):
            raise self.error(f"{quoted(kind)} is not a bound type")
        if kind not in _VALUELESS:
            spelling = fields.pop() if len(fields) > 1 else ""
        elif len(fields) == 3 or (
            len(fields) == 2 and fields[1] not in self.columns and fields[0] in self.columns
        ):
            fields.pop()  # a value that some writers add, and that means nothing
        if not 1 <= len(fields) <= 2 or (kind not in _VALUELESS and not spelling):
            raise self.error("expected a bound's type, a set's name, a column and a value")
        if (j := self.columns.get(fields[-1])) is None:
            raise self.error(f"the column {quoted(fields[-1])} is not in the COLUMNS section")
        if len(fields) == 2 and self._is_later_set("BOUNDS", fields[0]):
            return
        if kind in ("UP", "UI"):
            self.upper[j] = self.limit(spelling, 1)
        elif kind in ("LO", "LI"):
            self.lower[j] = self.limit(spelling, -1)
        elif kind == "FX":
            self.lower[j] = self.upper[j] = self.limit(spelling, 0)
        elif kind == "BV":
            self.lower[j], self.upper[j] = ZERO, ONE
        else:
            if kind != "PL":
                self.lower[j] = None
            if kind != "MI":
                self.upper[j] = None

    def _model(self) -> Model:
        self.line = 0
        if self.objective_name and self.rows.get(self.objective_name) != _OBJECTIVE:
            raise self.error(f"OBJNAME {quoted(self.objective_name)} is not an N row")
        names = list(self.columns)
        for j, upper in self.upper.items():
            if upper is not None and upper < 0 and j not in self.lower:
                self.lower[j] = None
                self.warn(
                    "negative",
                    f"the column {quoted(names[j])} has a negative upper bound and no lower "
                    "bound, so it is unbounded below",
                )
        sides = [self.sides.get(i, ZERO) for i in range(len(self.kinds))]
        row_lower = [side if kind in "GE" else None for kind, side in zip(self.kinds, sides)]
        row_upper = [side if kind in "LE" else None for kind, side in zip(self.kinds, sides)]
        for i, width in self.ranges.items():
            if (side := sides[i]) is not None and width is not None:
                low = side - width if self.kinds[i] == "L" else side
                row_lower[i], row_upper[i] = low, low + width
        data = Data(
            tuple(self.cost),
            tuple(self.entries),
            tuple(row_lower),
            tuple(row_upper),
            tuple([self.lower.get(j, ZERO) for j in range(len(names))]),
            tuple(map(self.upper.get, range(len(names)))),
            -(self.sides.get(_OBJECTIVE) or ZERO),
            self.maximize,
        )
        row_names = [name for name, i in self.rows.items() if i != _OBJECTIVE]
        return Model.from_data(data, row_names, names, self.name)

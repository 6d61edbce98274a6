"""Find the table among a file's rows: its header, its data, and what only surrounds them."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from npfd_lite._warnings import warn
from npfd_lite.data._cells import SAMPLE, Cell, Row, has_number, is_missing, is_number, is_text

_COMMENT = re.compile(r"#(?!\d+($|[\s,;]))|//|% |```")  # but #12 is a label
_READING = re.compile(  # text that stands for a value, and so is no column's name
    r"[<>≤≥~]=?\s*([-.,\d]|l?lo[dq]|dl).*|-?\d+[.,]\d.*|b[dlq][lq]|b?l?lo[dq]|over(flow)?|ovrflw"
    r"|undetermined|not detected|below .*|trace",
    re.IGNORECASE,
)
_UNIT = re.compile(
    r"[(\[].*[)\]]|[%-]|°[CF]|a\.?u\.?|mmHg|kcal|counts|\w{1,4}/\w{1,4}"
    r"|[kcmµμunp](g|m|s|l|L|M|V|mol|Pa|Hz)|[gms]"
)
_SUMMARY = re.compile(
    r"((grand )?totals?|sum|mean|average|median|summe|gesamt|mittelwert):?", re.IGNORECASE
)


def is_comment(cells: Sequence[Cell]) -> bool:
    first = cells[0] if cells else ""
    if not isinstance(first, str) or not _COMMENT.match(first):
        return False
    return not is_missing(re.split(r"[\s,;|]", first)[0])  # as #N/A is


def find_table(rows: list[Row], header_row: int | None) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the rows of data."""
    rows = [row for row in rows if row.cells.count("") < len(row.cells)]
    body = [row for row in rows if row.number > (header_row or 0) and not is_comment(row.cells)]
    numeric = _numeric_columns(body[:SAMPLE])
    if len(body) < 2 and not numeric:
        raise ValueError("The file is empty, or has no rows of data. Is it the right file?")
    if not numeric:
        raise ValueError(
            "The file holds no column of numbers. Remove units or signs from the cells, "
            "or pass sep= if the columns were not told apart."
        )
    if header_row:
        header = next((row for row in rows if row.number == header_row), None)
        if header is None:
            raise ValueError(f"Row {header_row} is empty. Pass another header_row.")
        header = _uncommented(header) if is_comment(header.cells) else header
    else:
        header = _header_above(body, numeric) if header_row is None else None
        if header is None:
            body = _without_titles(body)
        if header_row is None:
            header = _commented_header(rows, header, body) or header
            _refuse_doubtful_header(header, body, numeric)
    if header:
        body = [row for row in body if row.number > header.number]
        if body and _is_units(body[0]):
            body = body[1:]
    return header, _without_footer(body)


def _numeric_columns(rows: list[Row]) -> list[int]:
    """Columns with more numbers than text; failing that, those with any number."""
    width = max((len(row.cells) for row in rows), default=1)
    rows = rows[: max(20, 50_000 // width)]
    numbers = Counter(i for row in rows for i, cell in enumerate(row.cells) if is_number(cell))
    lower_half = rows[len(rows) // 2 :]  # clear of titles and names
    words = Counter(i for row in lower_half for i, cell in enumerate(row.cells) if _is_word(cell))
    return sorted([i for i in numbers if numbers[i] >= 2 * words[i]] or numbers)


def _is_word(cell: Cell) -> bool:
    return is_text(cell) and not _READING.fullmatch(str(cell))


def _among(row: Row, columns: list[int]) -> list[Cell]:
    return [row.cells[i] for i in columns if i < len(row.cells)]


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row.cells if cell != ""]


def _could_be_names(row: Row, numeric: list[int]) -> bool:
    # R's header is one cell short, so its last name may stand left of the only numeric column.
    cells = _among(row, numeric) or (row.cells[-1:] if len(row.cells) == numeric[0] else [])
    return any(map(_is_word, cells)) and not has_number(cells)


def _is_units(row: Row) -> bool:
    return all(_UNIT.fullmatch(str(cell)) for cell in _filled(row))


def _header_above(body: list[Row], numeric: list[int]) -> Row | None:
    """The fullest row of words above the first row that can only be data; of equals, the last."""
    width = max(len(_filled(row)) for row in body[:SAMPLE])

    def is_data(row: Row) -> bool:
        is_setting = len(_filled(row)) == 2 < width and _is_word(row.cells[0])  # "Gain, 60"
        cells = _among(row, numeric)
        return has_number(cells) and not any(map(_is_word, cells)) and not is_setting

    def merit(row: Row) -> tuple[int, bool, int]:
        has_value = any(re.search(r"\d[.,]\d", str(cell)) for cell in row.cells)  # "about 4.8"
        return len(_filled(row)), not _is_units(row) and not has_value, row.number

    start = next((i for i, row in enumerate(body) if is_data(row)), 1)
    above = [row for row in body[:start] if _could_be_names(row, numeric)]
    return max(above, key=merit, default=None)


def _without_titles(body: list[Row]) -> list[Row]:
    def is_title(row: Row) -> bool:
        return not has_number(row.cells) and all(map(_is_word, filter(is_text, row.cells)))

    return body[next(i for i, row in enumerate(body) if not is_title(row)) :]


def _uncommented(row: Row) -> Row:
    first = str(row.cells[0]).lstrip("#%/ ")
    return Row(row.number, [first, *row.cells[1:]] if first else row.cells[1:])


def _commented_header(rows: list[Row], header: Row | None, body: list[Row]) -> Row | None:
    """A comment just above the data, with a name for each column, as NumPy writes it."""
    after = header.number if header else 0
    data = [row for row in body[:SAMPLE] if row.number > after]
    width = max((len(row.cells) for row in data), default=0)
    if not data or (header and len(_filled(header)) >= width - 1):
        return None
    comments = [r for r in rows if after < r.number < data[0].number and is_comment(r.cells)]
    for comment in reversed(comments):
        for row in (_uncommented(comment), comment):  # "#" may itself be a column's name
            fits = len(row.cells) == width and "" not in row.cells[1:2]
            if fits and not has_number(row.cells) and re.search(r"\w", str(row.cells[-1])):
                return row
    return None


def _refuse_doubtful_header(header: Row | None, body: list[Row], numeric: list[int]) -> None:
    data = [row for row in body if header is None or row.number > header.number]
    if not data:
        return
    is_unnamed = header is None or len(_filled(header)) == 1 < len(_filled(data[0]))
    if is_unnamed and _has_numbers_for_names(data[0], numeric):
        raise ValueError(
            f"Row {data[0].number} could be column names or data. Pass header_row="
            f"{data[0].number} for names, or header_row={header.number if header else 0} for data."
        )
    width = max(2, *(len(_filled(row)) for row in data[:SAMPLE]))
    for row in data[1:SAMPLE]:
        names = set(row.cells) - {""}
        if len(names) >= width and all(map(_is_word, names)):
            raise ValueError(
                f"Row {row.number} looks like column names, but there are numbers above it. Pass "
                f"header_row={row.number} to start there, or save each table in its own file."
            )


def _has_numbers_for_names(row: Row, numeric: list[int]) -> bool:
    """Such as "dose, 10", "id, 2019, 2020", or the "0, 1, 2" that pandas writes."""
    cells = _among(row, numeric)
    if any(map(_is_word, cells)):
        return has_number(cells)
    labels = [str(cell).removesuffix(".0") if cell != str(cell) else cell for cell in cells]
    labels = [label for label in labels if label]
    if not labels or not all(label.isdecimal() and len(label) < 10 for label in labels):
        return False
    steps = {int(b) - int(a) for a, b in pairwise(labels)}
    is_labelled = row.cells[0] == "" or _is_word(row.cells[0])
    return labels == ["0"] or steps == {1} or (is_labelled and min(steps, default=0) > 0)


def _without_footer(body: list[Row]) -> list[Row]:
    """Leave out totals, and notes that an empty row sets apart."""
    for i in range(max(1, len(body) - 10), len(body)):
        label, rest = str(_filled(body[i])[0]), body[i:]
        if _SUMMARY.fullmatch(label) and not _labels_data(label, body[:i], rest):
            warn(
                f"The table was taken to end before row {body[i].number}, whose label "
                f"{label!r} marks a summary. If that row is data, give it another label."
            )
            return body[:i]
        is_apart = body[i].number > body[i - 1].number + 1 and " " in label
        if is_apart and all(len(_filled(r)) == 1 and _is_word(_filled(r)[0]) for r in rest):
            return body[:i]
    return body


def _labels_data(label: str, above: list[Row], rest: list[Row]) -> bool:
    """Whether "Total" or "Mean" is only one of the groups in the table."""
    recurs = any(label in row.cells for row in above)
    return recurs or any(is_number(_filled(row)[0]) for row in rest)

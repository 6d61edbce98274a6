"""Find the row that names the columns, and the rows that only add to the names."""

import re
from itertools import dropwhile, pairwise, takewhile

from npfd_lite._tables.cells import SAMPLE, Row, has_number, is_number, is_word, steps, to_number

_UNIT = re.compile(
    r"[(\[<].*[)\]>]|[%-]|°[CF]|a\.?u\.?|mmHg|kcal|counts|\w{1,4}/\w{1,4}|:?[-=]{3,}:?"
    r"|[kcmµμunp](g|m|s|l|L|M|V|mol|Pa|Hz|Jy|mag|as|pc)|[gms]|mag|deg[CF]?|arcsec|arcmin|yr|Jy"
    r"|seconds|rpm|ppm"
)
# A line, Qualtrics' row of ids, or the widths and types in the USGS's files.
_RULE = re.compile(r'[-:=+ ]*[-=]{3}[-:=+ ]*|\{"ImportId".*|(\d+s )+(\d+[sd] )*\d+n( \d+[sdn])*')


def header_above(body: list[Row], numeric: list[int]) -> Row | None:
    """The fullest row of words above the first row that can only be data; of equals, the last."""
    width = max(len(row.filled) for row in body[:SAMPLE])

    def is_data(row: Row) -> bool:
        is_setting = len(row.filled) == 2 < width and is_word(row.cells[0])  # "Gain, 60"
        cells = row.among(numeric)
        return has_number(cells) and not any(map(is_word, cells)) and not is_setting

    def could_be_names(i: int) -> bool:  # R's header is one cell short
        cells = body[i].among(numeric) or body[i].cells[numeric[0] - 1 :]
        return any(map(is_word, cells)) and not has_number(cells) and not _is_rule(body[i])

    def merit(i: int) -> tuple[int, bool, int]:
        row = body[i]
        has_value = re.search(r"\b\d+[.,]\d", str(row.cells))  # "about 4.8", but not "PM2,5"
        is_other = has_value or _is_units(row) or is_failed_reading(row, body[-1], numeric)
        is_second = i > 0 and not row.is_apart(body[i - 1]) and _explains(*body[i - 1 : i + 2])
        return len(row.filled), not (is_other or is_second), i

    start = next((i for i, row in enumerate(body) if is_data(row)), 1)
    i = next((i for i in range(min(start + 1, SAMPLE)) if is_numbered(body[i : i + 20])), None)
    if i is None:
        i = max(filter(could_be_names, range(start)), key=merit, default=None)
    return None if i is None else body[i]


def is_numbered(rows: list[Row]) -> bool:
    """A plate's 1, 2, 3 above rows A, B; or the 0, 1, 2 of pandas above rows 0, 1."""
    corner, *names = rows[0].cells
    labels = [row.filled[0] for row in rows[1:]]
    if corner == "" and names[:1] in (["0"], [0]) and labels[:1] in (["0"], [0]):
        return all(len(cells) == 1 or steps(cells) == {1} for cells in (names, labels))
    if not re.fullmatch("A B|B C", " ".join(map(str, labels[:2]))):
        return False
    wells = [n for cell in rows[0].cells if (n := to_number(cell, ".")) is not None]
    rise = steps(wells) == {1} or (corner == "" and min(steps(wells), default=0) > 0 and wells[2:])
    return bool(rise) and len(wells) > 1 + is_word(corner) and corner != "A"


def is_failed_reading(row: Row, data: Row, numeric: list[int]) -> bool:
    """Such as "s1, failed, failed": its words repeat, or its label is built like the data's."""
    words = row.among(numeric)
    return len(set(words)) == 1 < len(words) or _labelled_alike(row, data)


def is_series(row: Row, data: list[Row]) -> bool:
    """Such as "dose, 100, 10, 1" or "land, 2021, 2020, 2019", with a label unlike the data's."""
    label, cells = row.cells[0], [*dropwhile(is_word, row.filled)]
    if is_number(label) or len(cells) < 3 or not all(map(is_number, cells)) or not data:
        return False
    if _labelled_alike(row, data[0]) or any(other.cells[0] == label for other in data):
        return False
    values = [n for cell in cells if (n := to_number(cell, ".") or to_number(cell, ","))]
    ratios = [b / a for a, b in pairwise(values)]  # past a control of 0
    is_diluted = len(ratios) > 1 and (min(ratios) > 1.9 or all(0 < r < 0.55 for r in ratios))
    return is_diluted or len(steps(cells)) == 1 < len(set(cells))


def _labelled_alike(row: Row, other: Row) -> bool:
    first, second = (re.sub(r"\d+", "0", str(r.cells[0])) for r in (row, other))
    return "0" in first and first == second


def commented_header(comments: list[Row], after: int, data: list[Row]) -> Row | None:
    """A comment between row `after` and the data, with a name for each column, as NumPy writes."""
    width = max(len(row.cells) for row in data[:SAMPLE])
    near = [row for row in comments if after < row.number < data[0].number]
    last = [uncommented(row, comments, data) for row in near[-2:]]
    if [len(row.cells) for row in last] == [width, width] and _explains(*last):
        near.pop()
    for comment in reversed(near):
        for row in (uncommented(comment, comments, data), comment):  # "#" may itself be a name
            fits = len(row.cells) == width and "" not in row.cells[1:2]
            if fits and not has_number(row.cells) and re.search(r"\w", str(row.cells[-1])):
                return row
    return None


def uncommented(row: Row, comments: list[Row], data: list[Row]) -> Row:
    """Without its comment mark, unless that is part of a name, as in "# of cells" or "% CD4"."""
    first, *others = map(str, row.cells)
    is_alone = sum(str(comment.cells[0])[0] == "%" for comment in comments) == 1
    values = [str(row.cells[0]) for row in data[:99] if is_number(row.cells[0])]
    is_share = values and all(re.fullmatch(r"(\d\d?|100)([.,]\d*)?", value) for value in values)
    is_percent = re.match(r"(?i)% (?!time|\w$)", first) and is_alone and is_share
    if (
        is_percent
        or first[1:5] == " of "
        or any(c[:2] == first[:2] == first[0] + " " for c in others)
    ):
        return row
    return Row(row.number, [first, *others] if (first := first.lstrip("#%/ ")) else row.cells[1:])


def below_names(header: Row, body: list[Row]) -> list[Row]:
    """Without the units, the questions and the rule that may follow the names."""
    words = [*takewhile(lambda row: not has_number(row.cells), body[:3])]
    start = max((i for i, row in enumerate(words, 1) if _is_rule(row)), default=0)
    is_more = words[start:] and (_is_units(words[start]) or _explains(header, words[start]))
    return body[start + bool(is_more) :]


def numeric_names(body: list[Row]) -> list[Row]:
    """First rows such as ";1;1;2;2", with neither a label like the data's nor readings."""
    below = body[len(body[:30]) // 2 : 30]
    is_counted = all(is_number(row.cells[0]) for row in below)
    are_whole = sum(bool(steps(row.filled[1:])) for row in below) > len(below) / 2

    def is_coarse(row: Row) -> bool:
        cells = [*filter(is_number, row.cells[1:])]
        is_whole = steps(cells) == {1} and len(cells) > 2 if are_whole else bool(steps(cells))
        return is_whole or 0 < len(set(cells)) <= len(cells) / 2

    def is_names(row: Row) -> bool:
        return (row.cells[0] == "" or (is_counted and is_word(row.cells[0]))) and is_coarse(row)

    if any(row.cells[0] == "" for row in below) or sum(map(is_coarse, below)) > len(below) / 2:
        return []
    names = [*takewhile(is_names, body[: len(body[:30]) // 2])]
    return names if len({cell for row in names for cell in row.cells[1:] if cell}) > 1 else []


def _is_units(row: Row) -> bool:
    return all(_UNIT.fullmatch(str(cell)) for cell in row.filled)


def _is_rule(row: Row) -> bool:
    return _RULE.fullmatch(" ".join(map(str, row.filled))) is not None


def _explains(names: Row, row: Row, below: Row | None = None) -> bool:
    """Whether a row gives the units of the names above it, or a survey's questions."""
    cells = [*map(str, row.filled)]
    units = sum(_UNIT.fullmatch(cell) is not None for cell in cells)
    has_units = units >= max(2, len(cells) / 2) or (below and _is_rule(below) and units > 0)
    has_questions = re.search(r"\w \w+\?", str(cells)) and "?" not in str(names.cells)
    is_survey = has_questions or "ImportId" in str(below)
    return len(set(names.filled)) >= len(cells) and bool(has_units or is_survey)

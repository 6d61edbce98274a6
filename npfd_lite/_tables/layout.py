"""Find the table among a file's rows: its header, its data, and what only surrounds them."""

import math
from collections import Counter
from itertools import dropwhile, pairwise, takewhile

import numpy as np

from npfd_lite._base.doubt import warn
from npfd_lite._tables import header as headers
from npfd_lite._tables.cells import (
    SAMPLE,
    Row,
    has_number,
    is_number,
    is_text,
    is_word,
    steps,
    to_number,
)
from npfd_lite._tables.footer import find_footer


def find_table(rows: list[Row], header_row: int | None) -> tuple[Row | None, list[Row], float]:
    """The header, if there is one, the rows of data, and the row before which they end."""
    comments = [row for row in rows if row.is_comment]
    body = [row for row in rows if row.number > (header_row or 0) and not row.is_comment]
    sample = [*takewhile(lambda row: not row.follows_bulk, body[:SAMPLE])]
    if not (numeric := _numeric_columns(sample) or _numeric_columns(body[:SAMPLE])):
        if len(body) < 2:
            raise ValueError("The file is empty, or has no rows of data. Is it the right file?")
        raise ValueError("The file holds no column of numbers. Remove any units, or pass sep=.")
    header = next((row for row in rows if row.number == header_row), None)
    if header_row and not header:
        raise ValueError(f"Row {header_row} is empty. Pass another header_row.")
    if header_row is None:
        header = headers.header_above(body, numeric)
    if header:
        body = headers.below_names(header, [row for row in body if row.number > header.number])
        header = headers.uncommented(header, comments, body) if header in comments else header
    if not (body := body if header else [*dropwhile(_is_title, body)]):
        raise ValueError("The file has no rows of data below its header. Is it the right file?")
    if header_row is None:
        if not header or len(header.filled) < max(len(row.cells) for row in body[:SAMPLE]) - 1:
            header = headers.commented_header(comments, _number(header), body) or header
        else:
            _warn_if_names(headers.commented_header(comments, header.number, body))
        _check_first_row(header, body, numeric)
    if header and (more := headers.numeric_names(body)):
        listed = " and ".join(f"row {row.number}" for row in more)
        fate = "kept" if header_row else "left out"
        warn(
            f"The numbers in {listed} look like names, and were {fate}. "
            f"header_row={more[-1].number} drops them, and header_row={header.number} keeps them."
        )
        body = body if header_row else body[len(more) :]
    end, reason = find_footer(body)
    may_be_table = any(has_number(row.cells) for row in body[end + 1 : end + 2])
    if second := _second_table(header, body[: end + 2 * may_be_table], is_guess=header_row is None):
        number, first = body[second].number, _number(header)
        doubt = f"Row {number} looks like a second table's names. Pass header_row={number} for it"
        if header_row is None:
            raise ValueError(f"{doubt}, or header_row={first} for the first table.")
        warn(f"{doubt}. Only the first table was read.")
        end, reason = find_footer(body[:second])
    if reason:
        warn(f"The table was taken to end before row {body[end].number}, {reason}.")
    _warn_if_stacked(body[:end], comments)
    return header, body[:end], body[end].number if body[end:] else math.inf


def _number(header: Row | None) -> int:
    return header.number if header else 0


def _warn_if_names(comment: Row | None) -> None:
    """Below a title of several cells, "% fat" may be a comment or a name."""
    if comment and str(comment.cells[0]).startswith("% "):
        warn(
            f"Row {comment.number} was taken for a comment. If it names the columns, pass "
            f"header_row={comment.number}."
        )


def _numeric_columns(rows: list[Row]) -> list[int]:
    """Columns with more numbers than text; failing that, those with any number."""
    rows = rows[: max(20, 50_000 // max((len(row.cells) for row in rows), default=1))]
    numbers = Counter(i for row in rows for i, cell in enumerate(row.cells) if is_number(cell))
    lower_half = rows[len(rows) // 2 :]  # clear of titles and names
    words = Counter(i for row in lower_half for i, cell in enumerate(row.cells) if is_word(cell))
    return sorted([i for i in numbers if numbers[i] >= 2 * words[i]] or numbers)


def _is_title(row: Row) -> bool:
    return not has_number(row.cells) and all(map(is_word, filter(is_text, row.cells)))


def _is_caption(row: Row) -> bool:
    return len(row.filled) == 1 and _is_title(row)


def _check_first_row(header: Row | None, body: list[Row], numeric: list[int]) -> None:
    """It may be names, such as "dose, 10", "id, 2019, 2020", or the "0, 1, 2" of pandas."""
    row = body[0]
    if header and has_number(header.cells):
        return
    doubt = (
        f"Row {row.number} could be column names or data. Pass header_row={row.number} "
        f"for names, or header_row={_number(header)} for data."
    )
    needed = len(row.filled) - (row.cells[0] != "")  # labels may go without a name
    is_named = header and len(header.filled) >= max(needed, len(row.filled[:2]))
    cells = [cell for cell in row.among(numeric) if cell != ""]
    is_labelled = row.cells[0] == "" or is_word(row.cells[0])
    rises = min(steps(cells), default=0) > 0 and (is_labelled or steps(cells) == {1})
    is_names = has_number(cells) if any(map(is_word, cells)) else rises or cells in (["0"], [0])
    if is_names and not is_named:
        raise ValueError(doubt)
    is_apart = header and row.is_apart(header)  # so the header may be a title
    if (not is_named or is_apart) and headers.is_series(row, body[1:SAMPLE]):
        warn(f"{doubt} It was read as data.")


def _second_table(header: Row | None, body: list[Row], is_guess: bool) -> int | None:
    """Where names come again: the same ones, a plate's, or new words among the numbers."""
    width = max(2, *(len(row.filled) for row in body[:SAMPLE]))
    for i, (above, row) in enumerate(pairwise(body), 1):
        is_apart = row.is_apart(above) or _is_caption(above)
        same = 1 if is_apart and is_word(row.cells[0]) else None  # the first name may be enough
        is_repeat = header and row.filled[:same] == header.filled[:same]
        is_repeat = is_repeat and (is_apart or is_word(row.cells[0]))
        if is_repeat or (is_apart and headers.is_numbered(body[i : i + 20])):
            return i
        if all(map(is_word, names := set(row.filled))) and str(row.cells[0])[-1:] != ":":
            near = [above, *body[i + 1 : i + 4]]
            numeric = {j for r in near for j, cell in enumerate(r.cells) if is_number(cell)}
            places = [j for j, cell in enumerate(row.cells) if cell and j in numeric]
            is_new = places and not headers.is_failed_reading(row, above, places)
            is_early = is_guess and row.number - body[0].number < SAMPLE
            is_full = len(names) >= width and (is_early or len(places) > 1)
            if is_new and body[i + 1 :] and (is_full or (is_apart and len(names) > 1)):
                return i
    return None


def _warn_if_stacked(body: list[Row], comments: list[Row]) -> None:
    """A gap may be a stray one. It takes a second sign to suggest a table without names."""
    starts = [i for i in range(1, len(body)) if body[i].is_apart(body[i - 1])]
    blocks = [body[a:b] for a, b in pairwise([0, *starts, len(body)])]
    by_number = {row.number: row for row in comments}
    for above, below in (pair for pair in pairwise(blocks) if min(map(len, pair)) > 1):
        last, first = above[-1].number, below[0].number
        gap = [by_number[number] for number in range(last, first) if number in by_number]
        names = headers.commented_header(gap, last, below)
        if names and any(str(cell).count(" ") > 2 for cell in names.cells):  # a remark
            names = None
        labels, again = ([row.cells[0] for row in block] for block in (above, below[:2]))
        restarts = labels[:2] == again and len(set(labels)) == len(labels)
        is_far = first - last - len(gap) > 2 and len(above[-1].cells) > 1
        is_unlike = {*map(_form, above[-20:])}.isdisjoint(map(_form, below[:20]))
        is_titled = _is_caption(below[0]) and below[2:]
        if names or restarts or is_far or is_unlike or is_titled or _jumps(above[-30:], below[:30]):
            way = f"pass header_row={names.number}" if names else f"table.loc[{first}:]"
            warn(
                f"Row {(names or below[0]).number} may begin a second table, which was read as "
                f"more rows. If so, take table.loc[:{last}] for the first, or {way} for the "
                f"second. If not, remove the gap after row {last}."
            )
            return


def _jumps(above: list[Row], below: list[Row]) -> bool:
    """Whether readings change level at the gap, where no group's label or trend explains it."""
    rows, split = above + below, len(above)
    columns = [*zip(*(row.cells for row in rows), strict=False)]
    if any(len({*c[:split]}) == len({*c[split:]}) == 1 and c[0] != c[-1] for c in columns):
        return False
    places = np.array([(row.number >= below[0].number, row.number) for row in rows], float)
    for cells in columns:
        values = np.array([to_number(c, ".") or to_number(c, ",") for c in cells], float)
        if len({*values[known := np.isfinite(values)]}) > 2:
            with np.errstate(all="ignore"):
                step, trend = np.corrcoef(values[known], places[known].T)[0, 1:] ** 2
            if step > max(trend, 16 / known.sum()):  # four standard errors
                return True
    return False


def _form(row: Row) -> tuple[bool, int]:
    """Whether the row begins with a label, and where it ends."""
    return is_word(row.cells[0]), max(i for i, cell in enumerate(row.cells) if cell != "")

"""The rows of one sheet of an xlsx, xls or ods workbook."""

import datetime
import io
import re
import zipfile
from contextlib import ExitStack
from itertools import pairwise
from typing import IO, Any

from npfd_lite._tables import source
from npfd_lite._tables.cells import SAMPLE, Cell, Row, has_number

_CUT = "npfd-lite cut this sheet short"
_XLSX_END = '<row><c r="A{row}" t="str"><v>{text}</v></c></row></sheetData></worksheet>'
_ODS_END = (
    '<table:table-row><table:table-cell office:value-type="string" office:string-value="{text}"/>'
    "</table:table-row>"
)
_FILLED = re.compile(rb' r="([A-Z]+)(\d+)"[^>]*+(?<!/)>(?!</)')
_UNCALCULATED = re.compile(  # a formula without a result; t="str" marks an empty one
    rb'<(\w+:|)c\b(?![^>]*t="str")(?=[^>]*( r="\w+")|)[^>]*+>\s*<\1f\b[^>]*+>([^<]*+)'
    rb"(?:</\1f>)?\s*(?:<\1v ?/>|<\1v></\1v>)?\s*</\1c>"
)


def sheet_names(file: IO[bytes]) -> list[str]:
    """The sheets that hold numbers; none if this is no sound workbook, as reading will tell."""
    try:
        with ExitStack() as stack:
            file, kind = source.unpack(file, stack)
            if kind not in ("xls", "xlsx", "ods"):
                return []
            with source.reporting_damage(kind):
                return _with_numbers(_open(file, kind))
    except ValueError:
        return []


def _open(file: IO[bytes], kind: str) -> Any:
    from python_calamine import CalamineWorkbook

    return CalamineWorkbook.from_filelike(file if kind == "xls" else _prepared(file))


def _with_numbers(book: Any) -> list[str]:
    from python_calamine import SheetVisibleEnum

    visible = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
    samples = {n: _rows(book.get_sheet_by_name(n), SAMPLE) for n in visible if visible[1:]}
    tables = [name for name in samples if sum(has_number(r.cells) for r in samples[name]) > 1]
    return tables or visible[:1]


def workbook_rows(file: IO[bytes], kind: str, sheet: str | None) -> list[Row]:
    book = _open(file, kind)
    names, problem = book.sheet_names, f"No sheet is named {sheet!r}"
    if sheet is None:
        names, problem = _with_numbers(book), "Several sheets hold numbers"
        sheet = names[0] if len(names) == 1 else ""
    if sheet not in names:
        choices = " or ".join(f'sheet="{name}"' for name in names)
        raise source.RefusalError(f"{problem}. Pass {choices}.")
    chosen, limit = book.get_sheet_by_name(sheet), source.MAX_SLOW_CELLS
    source.refuse_beyond(limit, chosen.height * chosen.width, "cells in a sheet")
    if (rows := _rows(chosen, None)) and _CUT in rows[-1].cells:
        source.refuse_beyond(limit, limit + 1, "cells in a sheet")
    return rows


def _rows(sheet: Any, limit: int | None) -> list[Row]:
    rows = sheet.to_python(skip_empty_area=False, nrows=limit)
    numbered = (Row(number, [*map(_content, row)]) for number, row in enumerate(rows, 1))
    return [row for row in numbered if row.filled]


def _prepared(file: IO[bytes]) -> IO[bytes]:
    """A copy in which errors and uncalculated formulas are text, as calamine would blank them."""
    with zipfile.ZipFile(file) as archive, zipfile.ZipFile(copy := io.BytesIO(), "w") as prepared:
        size = sum(part.file_size for part in archive.infolist())
        source.refuse_beyond(source.MAX_UNPACKED_BYTES, size, "bytes in an unpacked workbook")
        for name in dict.fromkeys(archive.namelist()):
            xml = archive.read(name)
            if name == "content.xml":
                end = b"</table:table>"
                xml = end.join(_cut(sheet, _ODS_END) for sheet in xml.split(end))
            elif b"sheetData" in xml:
                xml = _UNCALCULATED.sub(rb'<\1c\2 t="str"><\1v>=\3</\1v></\1c>', xml)
                xml = _cut(xml, _XLSX_END)
            prepared.writestr(name, xml.replace(b' t="e"', b' t="str"'))
    return io.BytesIO(copy.getvalue())


def _cut(sheet: bytes, ending: str) -> bytes:
    """calamine fills a rectangle out to the last cell, and aborts if that does not fit.

    So end a sheet where it grows too large. Its top still shows whether it holds numbers.
    """
    starts = [tag.start() for tag in re.finditer(rb"<(?:\w+:)?(?:table-)?row[ >]", sheet)]
    number, height, width, kept = 0, 0, 0, min(starts, default=0)
    for start, end in pairwise([*starts, len(sheet)]):
        number, last = _last_filled(sheet[start:end], number)
        if last and number * (width := max(width, last)) > source.MAX_SLOW_CELLS:
            return sheet[:kept] + ending.format(row=height + 1, text=_CUT).encode()
        height, kept = (number, end) if last else (height, kept)
    return sheet


def _last_filled(row: bytes, number: int) -> tuple[int, int]:
    """The row's number and its last column in use. xlsx names each cell, and ods counts them."""
    if cells := _FILLED.findall(row):
        letters = max((len(name), name) for name, _ in cells)[1]
        last = sum((letter - 64) * 26**i for i, letter in enumerate(letters[::-1]))
        return max(int(digits) for _, digits in cells), last
    column = last = 0
    for tag, rest in re.findall(rb"<table:table-(row|cell)([ />][^<]*)", row):
        count = int(found[1]) if (found := re.search(rb'-repeated="(\d+)', rest)) else 1
        number += count * (tag == b"row")
        column += count * (tag == b"cell")
        last = column if b"value-type" in rest else last
    return number, last


def _content(value: Any) -> Cell:
    if type(value) in (int, float):
        return float(value)
    return f"{value} 00:00:00" if type(value) is datetime.date else str(value).strip()

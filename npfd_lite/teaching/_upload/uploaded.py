"""A file that the form has read, and its columns."""

from __future__ import annotations

import io
import math
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from npfd_lite._base.doubt import collected_warnings
from npfd_lite._tables.table import read_table
from npfd_lite.teaching._upload.wording import in_the_forms_terms

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Upload:
    """One table: a file, or one sheet of it."""

    name: str
    content: bytes
    options: dict[str, Any]
    table: pd.DataFrame
    warnings: list[str]

    @classmethod
    def read(cls, name: str, content: bytes, **options: Any) -> Upload:
        with collected_warnings() as doubts:
            try:
                table = read_table(io.BytesIO(content), **options)
            except ValueError as error:
                raise ValueError(in_the_forms_terms(str(error))) from error
        return cls(name, content, options, table, [*map(in_the_forms_terms, doubts)])

    @property
    def title(self) -> str:
        sheet = self.options.get("sheet")
        return f"sheet “{sheet}” of {self.name}" if sheet else self.name

    def has_decimal_points(self) -> bool:
        """Whether it shows that its owner writes 0.5. A workbook does not store the mark."""
        try:
            with_commas = Upload.read(self.name, self.content, **self.options | {"decimal": ","})
        except ValueError:
            return True
        return not with_commas.table.equals(self.table)


@dataclass(frozen=True)
class Column:
    upload: Upload
    name: str

    @property
    def cells(self) -> pd.Series:
        return self.upload.table[self.name]

    @property
    def text_cells(self) -> pd.Series:
        if self.cells.dtype == float:
            return self.cells.iloc[:0]
        return self.cells[[isinstance(cell, str) for cell in self.cells]]

    @property
    def title(self) -> str:
        return f"column “{self.name}” in {self.upload.title}"

    def has_units(self) -> bool:
        """Whether its first text is like "6.7 mg", and not a label or a date."""
        return any(re.match(r"[-+]?[\d.,]+\s*([^\W\d]|[%°])", t) for t in self.text_cells.head(1))

    def obstacle(self) -> str:
        """In a few words, why it cannot be used, or ""."""
        if len(text := self.text_cells):
            return f"row {text.index[0]} holds the text “{text.iloc[0][:30]}”"
        return "" if self.cells.count() else "it is empty"

    def numbers(self) -> pd.Series:
        if len(self.text_cells):
            raise ValueError(self.about_its_text())
        if not self.cells.count():
            raise ValueError(f"The {self.title} is empty. Choose another.")
        if len(infinite := self.cells[self.cells.abs() == math.inf]):
            raise ValueError(f"{self.place(infinite.index[0])} is infinite. Correct or remove it.")
        return self.cells

    def about_its_text(self) -> str:
        text = self.text_cells
        row, cell = text.index[0], text.iloc[0]
        others = f" ({len(text) - 1:,} more cells hold text too)" if len(text) > 1 else ""
        advice = "Correct the file and upload it again, or choose another column."
        if re.match("[<>≤≥]", cell):
            advice += (
                " A value beyond a detection limit is not a missing one: deleting it biases the "
                "estimate."
            )
        elif self.has_units():
            advice += " A unit belongs in the column's name, and not beside each number."
        elif row == self.cells.index[0] and len(text) == 1:
            advice = f"If that row names the columns, set Row of names to {row} in the settings."
        return f"{self.place(row)} holds the text “{cell}”{others}. {advice}"

    def place(self, row: int) -> str:
        return f"Row {row} of {self.title}"

"""One file of the form: its button, the settings for reading it, and what was read."""

import io
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from npfd_lite._tables.workbook import sheet_names
from npfd_lite.teaching._upload import report as html
from npfd_lite.teaching._upload.fields import field, menu, show_if
from npfd_lite.teaching._upload.uploaded import Upload

_AUTOMATIC = {"": "work it out"}
_SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", " ": "blanks", "|": "bar"}
_DECIMAL_MARKS = {".": "point, as in 0.5", ",": "comma, as in 0,5"}
_ENCODINGS = {
    "utf-8": "Unicode",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese",
    "cp936": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}


class FileSlot:
    def __init__(self, title: str, on_change: Callable[[], None]) -> None:
        self.name, self.content = "", b""
        self.sheets: list[str] = []
        self.upload: Upload | None = None
        self._on_change = on_change
        self.button = widgets.FileUpload(description=title, layout={"width": "20em"})
        self.remove = widgets.Button(description="Remove this file")
        self.sheet = menu("Sheet", {})
        self.view = widgets.HTML()
        encodings = {name: f"{script} ({name})" for name, script in _ENCODINGS.items()}
        self.settings = {
            "sep": menu("Separator", _AUTOMATIC | _SEPARATORS),
            "decimal": menu("Decimal mark", _AUTOMATIC | _DECIMAL_MARKS),
            "header_row": field(
                widgets.Text, "Row of names", placeholder="a row's number, or 0 for none"
            ),
            "encoding": menu("Encoding", _AUTOMATIC | encodings),
        }
        self.fold = widgets.Accordion(
            [widgets.VBox(list(self.settings.values()))],
            titles=["Settings, if this file is ambiguous or was misread"],
            layout={"max_width": "44em"},
        )
        self.buttons = widgets.HBox([self.button, self.remove], layout={"flex_flow": "row wrap"})
        self.box = widgets.VBox([self.buttons, self.sheet, self.view, self.fold])
        self.box.add_class("npfd-file")
        self._is_resetting = False
        self._show_controls()
        self.button.observe(self._take_upload, "value")
        self.remove.on_click(self._remove)
        for setting in [self.sheet, *self.settings.values()]:
            setting.observe(self._read, "value")

    def take(self, name: str, content: bytes, choose_sheet: bool = False) -> None:
        self.name, self.content = name, content
        self.sheets = sheet_names(io.BytesIO(content))
        self._is_resetting = True  # the last file's settings could misread this one
        for setting in self.settings.values():
            setting.value = ""
        sheet = self.sheet.value if self.sheet.value in self.sheets and not choose_sheet else ""
        self.sheet.options = [("Choose a sheet…", ""), *zip(self.sheets, self.sheets, strict=True)]
        self.sheet.value = sheet
        self._is_resetting = False
        self.fold.selected_index = None
        self._show_controls()
        self._read(None)

    def _take_upload(self, _change: Any) -> None:
        if self.button.value:
            self.take(self.button.value[0]["name"], bytes(self.button.value[0]["content"]))

    def _remove(self, _button: Any) -> None:
        self.button.value = ()  # or the same file, uploaded again, would not count as a change
        self.take("", b"")

    def _show_controls(self) -> None:
        show_if(self.remove, bool(self.name))
        show_if(self.fold, bool(self.name))
        show_if(self.sheet, len(self.sheets) > 1)

    def _options(self) -> dict[str, Any]:
        fields = self.settings | {"sheet": self.sheet}
        options = {name: setting.value for name, setting in fields.items() if setting.value}
        if row := options.pop("header_row", "").strip():
            if not row.isdecimal():
                raise ValueError(f"Type the Row of names as a number, such as 2, and not “{row}”.")
            options["header_row"] = int(row)
        return options

    def _read(self, _change: Any) -> None:
        if self._is_resetting:
            return
        self.upload = None
        if not self.name:
            self.view.value = ""
        elif len(self.sheets) > 1 and not self.sheet.value:
            self.view.value = html.paragraph(
                f"{self.name} has {len(self.sheets)} sheets: choose one."
            )
        else:
            self.view.value = html.paragraph(f"Reading {self.name}…")
            try:
                self.upload = Upload.read(self.name, self.content, **self._options())
                self.view.value = html.preview(self.upload)
            except Exception as error:  # ipywidgets would send it to a log that nobody has open
                self.view.value = html.paragraph(self.name) + html.problem("Not read.", error)
            if any(setting.description in self.view.value for setting in self.settings.values()):
                self.fold.selected_index = 0
        self._on_change()

"""Copy a workbook with its cells and their number formats, and without its decoration.

openpyxl warns of the styles, extensions, charts and print areas that it does not support, and fails
on some. None of them matters to a table. Its warnings cannot be filtered out instead, because the
filters belong to the whole process, and so to other threads too.
"""

import io
import re
import zipfile
from xml.etree import ElementTree

from .reader import parsing

_WORKBOOK, _STYLES = "xl/workbook.xml", "xl/styles.xml"
_UNUSED_FOLDERS = ("docProps/", "xl/chartsheets/", "xl/media/")
_END_OF_CELLS = re.compile(rb"</(?:\w+:)?sheetData\s*>|<(?:\w+:)?sheetData\s*/>")
# The least that openpyxl takes for a whole stylesheet.
_BARE_STYLES = """
<styleSheet>
  <numFmts/><fonts><font/></fonts><fills><fill><patternFill/></fill></fills>
  <borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs/>
  <cellStyles><cellStyle name="Normal" xfId="0"/></cellStyles>
</styleSheet>"""


def plain_workbook(members: dict[str, bytes]) -> bytes:
    """Pack the parts of a workbook into a new .xlsx file, each cut down to what a table needs."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, part in members.items():
            if name == _WORKBOOK:
                part = _sheets_and_epoch(part)
            elif name == _STYLES:
                part = _number_formats(part)
            elif name.startswith("xl/worksheets/"):
                part = _up_to_last_cell(part)
            if name and not name.startswith(_UNUSED_FOLDERS):
                archive.writestr(name, part)
    return packed.getvalue()


def _parse(xml: bytes) -> ElementTree.Element:
    with parsing("workbook"):
        return ElementTree.parse(io.BytesIO(xml)).getroot()


def _sheets_and_epoch(workbook: bytes) -> bytes:
    """Keep the list of sheets, and the properties that say from which year dates are counted."""
    root = _parse(workbook)
    root[:] = [*root.findall("{*}workbookPr"), *root.findall("{*}sheets")]
    return bytes(ElementTree.tostring(root))


def _number_formats(styles: bytes) -> bytes:
    """Keep of each style only its number format, which tells a date from a number."""
    given, bare = _parse(styles), _parse(_BARE_STYLES.encode())
    (formats,), (cell_styles,) = bare.findall("numFmts"), bare.findall("cellXfs")
    formats.extend(given.findall("{*}numFmts/{*}numFmt"))
    for style in given.findall("{*}cellXfs/{*}xf") or [ElementTree.Element("xf")]:
        ElementTree.SubElement(cell_styles, "xf", numFmtId=style.get("numFmtId", "0"))
    return bytes(ElementTree.tostring(bare))


def _up_to_last_cell(sheet: bytes) -> bytes:
    """Drop all that stands between the cells and the tag that closes the sheet."""
    end = _END_OF_CELLS.search(sheet)
    return sheet[: end.end()] + sheet[sheet.rfind(b"</") :] if end else sheet

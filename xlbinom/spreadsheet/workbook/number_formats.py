"""The number format that a cell has, or would take from its row or column."""

from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.markup import attributes, children, is_true
from xlbinom.spreadsheet.workbook.sheet import Sheet
from xlbinom.spreadsheet.workbook.sheet_markup import markup_of

TEXT = "@"
# The formats that a file names only by number. Of a date, all that matters is that it is one.
_BUILT_IN = (
    dict.fromkeys(["14", "15", "16", "17", "22"], "d")
    | dict.fromkeys(["18", "19", "20", "21"], "h")
    | {"49": TEXT}
)


def number_format(book: Workbook, sheet: Sheet, cell: Area) -> str:
    package, style = book.package, _style(sheet, cell)
    parts = [r.target for r in package.relationships(package.workbook_part) if r.kind == "styles"]
    if not (style.isdecimal() and parts and parts[0] in package):
        return ""
    styles = package.xml(parts[0])
    own = {
        f.get("numFmtId"): f.get("formatCode", "") for f in children(styles, "numFmts", "numFmt")
    }
    numbers = dict(enumerate(xf.get("numFmtId", "") for xf in children(styles, "cellXfs", "xf")))
    number = numbers.get(int(style), "")
    return own.get(number, _BUILT_IN.get(number, ""))


def _style(sheet: Sheet, cell: Area) -> str:
    xml, markup = sheet.xml, markup_of(sheet.xml)
    if tag := markup.pattern(b'<~c r="%b"([^>]*)>' % str(cell).encode()).search(xml):
        return attributes(tag[1]).get("s", "")
    row = markup.pattern(b'<~row r="%d"([^>]*)>' % cell.top).search(xml)
    if row and is_true(attributes(row[1]).get("customFormat")):
        return attributes(row[1]).get("s", "")
    for column in (attributes(tag[1]) for tag in markup.start_tag(b"col").finditer(xml)):
        ends = column.get("min", ""), column.get("max", "")
        if all(map(str.isdecimal, ends)) and int(ends[0]) <= cell.left <= int(ends[1]):
            return column.get("style", "")
    return ""

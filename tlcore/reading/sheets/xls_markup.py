"""The markup of an .xls workbook."""

import io
from typing import Any

from tlcore.reading.sheets.sheet import Markup


def read_xls_markup(data: bytes) -> dict[str, Markup]:
    """Empty if it cannot be read."""
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        return {sheet.name: _sheet(sheet, book) for sheet in book.sheets()}
    except Exception:  # the library has no error of its own for a record that it does not expect
        return {}


def _sheet(sheet: Any, book: Any) -> Markup:
    import xlrd

    markup = Markup(hidden={row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden})
    for row, cells in enumerate(sheet.get_rows()):
        for column, cell in enumerate(cells):
            place, style = (row + 1, column), book.xf_list[cell.xf_index]
            if cell.ctype == xlrd.XL_CELL_ERROR:
                markup.texts[place] = xlrd.error_text_from_code.get(cell.value, "#ERROR")
            elif cell.ctype == xlrd.XL_CELL_NUMBER and style.format_key:
                markup.formats[place] = book.format_map[style.format_key].format_str or ""
            runs = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), ())]
            ends, text = [*(start for start, _ in runs[1:]), None], str(cell.value)
            parts = zip(runs, ends, strict=True)
            markup.strike(
                place, [(text[at:end], book.font_list[font].struck_out) for (at, font), end in parts]
            )
    return markup

"""Writes schools.xlsx: a cover sheet, and then the example's schools and blocks. It needs XlsxWriter."""
import csv
import pathlib

import xlsxwriter

here = pathlib.Path(__file__).parent
with xlsxwriter.Workbook(here / "schools.xlsx", {"strings_to_numbers": True}) as book:
    book.add_worksheet("About").write_column(0, 0, ["School places", "Made-up data.", "The tables are on the next sheets."])
    for name in ["Blocks", "Schools"]:
        sheet = book.add_worksheet(name)
        with open(here / f"../../../examples/data/{name.lower()}.csv") as table:
            for line, row in enumerate(csv.reader(table)):
                sheet.write_row(line, 0, row)
    notes = book.add_worksheet("Old schools")
    notes.write_row(0, 0, ["school", "desks"])
    notes.write_row(1, 0, ["Abbey", 500])
    notes.write_row(2, 0, ["Beacon", 550])
    notes.hide()

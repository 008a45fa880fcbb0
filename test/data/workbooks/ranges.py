# Writes ranges.xlsx: tables that share their sheets with notes and with each other.
import xlsxwriter

with xlsxwriter.Workbook("ranges.xlsx") as book:
    plan = book.add_worksheet("Plan")
    plan.write("A1", "Repairs")
    for row, cells in enumerate([["job", "cost"], ["roof", 4], ["lift", 7], ["door", 2]]):
        plan.write_row(2 + row, 1, cells)
    plan.write("E4", "ask again in May")
    plan.write("B8", "Costs are in thousands.")

    offers = book.add_worksheet("Ann's offers")
    columns = [{"header": "offer", "total_string": "All"}, {"header": "cost", "total_function": "sum", "total_value": 14}]
    offers.add_table("B2:C5", {"name": "Offers", "data": [["one", 5], ["two", 9]], "columns": columns, "total_row": True})
    for row, cells in enumerate([["van", "cost"], ["red", 3], ["blue", 8]]):
        offers.write_row(8 + row, 1, cells)
    book.define_name("Vans", "='Ann''s offers'!$B$9:$C$11")

    spaced = book.add_worksheet("Spaced")
    for row, cells in [(0, ["job", "cost", "note"]), (1, ["roof", 4, "soon"]), (2, ["lift", 7]), (4, ["door", 2]), (5, ["wall", 1])]:
        spaced.write_row(row, 0, cells)

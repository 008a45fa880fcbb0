# Writes workbooks with the things that people do in Excel. It needs XlsxWriter.
import datetime as dt
import zipfile
import xlsxwriter

with xlsxwriter.Workbook('habits.xlsx') as book:
    def sheet(name, rows, form=None):
        added = book.add_worksheet(name)
        for at, row in enumerate(rows): added.write_row(at, 0, row, form if at else None)
        return added

    sheet('Cover', [['Made by', 'Planning'], ['Version', 'first'], ['State', 'draft']])
    sheet('Text', [['shop', 'visits', 'hours', 'stored'], ['Quay', '2.150', '3,05', 0.5], ['Mill', '980', '7,5', 0.5], ['Park', '1.420', '12,25', 0.5]])
    SALES = [['Quay', 9], ['Mill', 4], ['Park', 7], ['Dock', 1]]
    for name, has_totals in [('Totals', True), ('Table', False)]:
        columns = [{'header': 'shop', 'total_string': 'All shops'}, {'header': 'sales', 'total_function': 'sum', 'total_value': 21}]
        book.add_worksheet(name).add_table(0, 0, 4 + has_totals, 1, {'data': SALES, 'total_row': has_totals, 'columns': columns})
    hidden = sheet('Hidden', [['shop', 'sales'], *SALES])
    for row in [1, 3, 20]: hidden.set_row(row, options={'hidden': True})
    times = [['Quay', dt.timedelta(hours=6), dt.timedelta(hours=36)], ['Mill', dt.timedelta(hours=12), dt.timedelta(hours=3)]]
    sheet('Times', [['shop', 'drive_minutes', 'b'], *times], book.add_format({'num_format': '[h]:mm'}))
    sheet('Wide', [['shop', 'sales'], ['𠮷田 &#x20BB7;', 2], ['🍎', 3]])

# Other programs name the main part otherwise, and write references for characters beyond U+FFFF.
with zipfile.ZipFile('habits.xlsx') as source, zipfile.ZipFile('rewritten.xlsx', 'w', zipfile.ZIP_DEFLATED) as target:
    for name in source.namelist():
        text = source.read(name).decode().replace('workbook.xml', 'workbook2.xml')
        target.writestr(name.replace('workbook.xml', 'workbook2.xml'), text.replace('𠮷', '&#x20BB7;').replace('🍎', '&#127822;'))

# Writes the workbooks here. It needs pandas, openpyxl, XlsxWriter and msoffcrypto-tool.
import datetime as dt
import openpyxl, pandas, xlsxwriter
from msoffcrypto.format.ooxml import OOXMLFile

HEADER = ['code', 'name', 'rent', 'since', 'open']
ROWS = [
    ['007', 'Ash & <Elm>', 1.234, dt.datetime(2024, 2, 29), True],
    [12345678901234, 'two\nlines', None, dt.datetime(1999, 12, 31, 23, 30), False],
    ['NA', '東京', 1e-7, None, True],
]

book = openpyxl.Workbook()
book.active.title = 'Cover'
book.active['B2'] = 'Made up for tests'
hidden = book.create_sheet('Old')
hidden.sheet_state = 'hidden'
for row in [['x'], [1]]: hidden.append(row)
sheet = book.create_sheet('Shops & co')
for row in [[None, 'Shops by rent'], [], *[[None, *row] for row in [HEADER, *ROWS]]]: sheet.append(row)
sheet.merge_cells('B1:F1')
book.save('openpyxl.xlsx')

for name, options in [('xlsxwriter', {}), ('inline-1904', {'constant_memory': True, 'date_1904': True})]:
    with xlsxwriter.Workbook(f'{name}.xlsx', {**options, 'default_date_format': 'dd"th" mmm yy'}) as book:
        sheet = book.add_worksheet()
        money = book.add_format({'num_format': '[Red]#,##0 "days"'})
        for at, row in enumerate([HEADER, *ROWS]):
            sheet.write_row(at, 0, row)
            if at == 1:
                sheet.write_rich_string(1, 1, 'Ash & ', book.add_format({'bold': True}), '<Elm>')
                sheet.write_formula(1, 2, '=WEBSERVICE("x")', money, 1.234)
            if at == 2: sheet.write_formula(2, 2, '=1/0', None, '#DIV/0!')

pandas.DataFrame(ROWS, columns=HEADER).to_excel('pandas.xlsx')
with open('pandas.xlsx', 'rb') as plain, open('locked.xlsx', 'wb') as locked: OOXMLFile(plain).encrypt('secret', locked)

with xlsxwriter.Workbook('written.xlsx') as book:
    sheet = book.add_worksheet()
    sheet.write_row('A1', ['zone', 'total', 'x', 'twice'])
    sheet.merge_range('A2:A3', 'north')
    sheet.merge_range('B2:B3', 9)
    sheet.write_row('A4', ['south', 4])
    sheet.write_column('C2', [1.125, '2,5', 3])
    sheet.write_column('D2', ['=2*C2', '=2*C3', '=2*C4'])

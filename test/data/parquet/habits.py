# Writes a table with numbers as text, and in single precision. It needs pyarrow.
import pyarrow, pyarrow.parquet

columns = {'shop': ['Quay', 'Mill', 'Park'], 'visits': ['2.150', '980', '1.420'], 'hours': ['3,05', '7,5', '12,25']}
pyarrow.parquet.write_table(pyarrow.table({**columns, 'cost': pyarrow.array([0.1, 0.2, 0.3], 'float32')}), 'habits.parquet')

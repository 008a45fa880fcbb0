"""Writes the Parquet files in this folder. It needs pandas, pyarrow, polars and duckdb."""
import datetime as dt
import os
from decimal import Decimal

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pyarrow.parquet.encryption as pe

os.chdir(os.path.dirname(os.path.abspath(__file__)))

kinds = pa.table({
    "key": [2**53 + 1, None, -7],
    "unsigned": pa.array([2**64 - 1, 0, None], pa.uint64()),
    "small": pa.array([2**32 - 1, None, 3], pa.uint32()),
    "real": [0.1, float("nan"), None],
    "price": pa.array([Decimal("12.50"), Decimal("-0.05"), None], pa.decimal128(6, 2)),
    "long": pa.array([Decimal(10**24 + 1), None, Decimal(-1)], pa.decimal128(30, 0)),
    "live": [True, None, False],
    "town": [" Zu\u0308rich ", None, "東京"],
    "share": ["12%", "50%", None],
    "day": [dt.date(2024, 2, 29), dt.date(1969, 12, 31), None],
    "moment": [dt.datetime(1969, 12, 31, 23, 59, 59, 250000), dt.datetime(2024, 1, 5), None],
    "zoned": pa.array([0, 1_500_000, None], pa.timestamp("us", "Asia/Tokyo")),
    "clock": [dt.time(9, 30), None, dt.time(0, 0, 0, 5)],
    "vector": [[0.1, 0.2], None, [None, -3.0]],
    "words": [["a", 'b "c"'], [], None],
    "record": [{"n": 1, "tags": ["x"]}, None, {"n": None, "tags": []}],
})
bare = {"store_schema": False, "write_statistics": False}
pq.write_table(kinds, "pyarrow.parquet", row_group_size=2, **bare)
pl.from_arrow(kinds).write_parquet("polars.parquet")
duckdb.sql("copy kinds to 'duckdb.parquet' (compression gzip)")

rows = range(60)
counted = pa.table({
    "n": [None if row % 7 == 0 else row * row for row in rows],
    "name": [f"p{row % 9}" for row in rows],
    "list": [list(range(row % 4)) for row in rows],
})
paged = {"data_page_size": 1, "write_batch_size": 16, "row_group_size": 40, **bare}
pq.write_table(counted, "lz4.parquet", compression="lz4", **paged)
pq.write_table(counted, "brotli-v2.parquet", compression="brotli", data_page_version="2.0", **paged)
deltas = {"n": "DELTA_BINARY_PACKED", "name": "DELTA_BYTE_ARRAY"}
pq.write_table(counted, "zstd-delta.parquet", compression="zstd", use_dictionary=False, column_encoding=deltas, **paged)
pq.write_table(counted, "checksums.parquet", compression="none", write_page_checksum=True, **paged)
pq.write_table(kinds.select(["moment"]), "int96.parquet", use_deprecated_int96_timestamps=True, **bare)

points = pd.DataFrame({"x": [0.0, 3.0, 1.0], "y": [0.0, 4.0, 1.0]})
points.set_axis([900, 5, 70]).to_parquet("index.parquet")
points.set_axis(pd.Index([900, 5, 70], name="site")).to_parquet("named-index.parquet")
points.set_axis(pd.RangeIndex(100, 400, 100, name="site")).to_parquet("range-index.parquet")

# A megabyte of text, which 600 rows share.
vast = pa.DictionaryArray.from_arrays([0] * 600, ["a" * 2**20])
pq.write_table(pa.table({"n": range(600), "vast": vast}), "vast.parquet", compression="zstd", **bare)


class PlainKeys(pe.KmsClient):
    def wrap_key(self, key, master):
        return key.hex()


for name, plain_footer in [("encrypted", False), ("encrypted-column", True)]:
    how = pe.EncryptionConfiguration("footer", column_keys={"key": ["x"]}, plaintext_footer=plain_footer)
    keys = pe.CryptoFactory(lambda _: PlainKeys()).file_encryption_properties(pe.KmsConnectionConfig(), how)
    pq.write_table(pa.table(dict(points)), f"{name}.parquet", encryption_properties=keys, **bare)

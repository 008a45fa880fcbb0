/** The files that are offered as data. A file's content, not its name, decides how it is read. */
export const DATA_EXTENSIONS = [
  'csv',
  'tsv',
  'txt',
  'json',
  'jsonl',
  'ndjson',
  'geojson',
  'npy',
  'parquet',
  'pq',
  'gz',
  'xlsx',
];

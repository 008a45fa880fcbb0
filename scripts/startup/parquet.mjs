// The Parquet libraries are one file, which every bundle loads only when it meets a Parquet file.
export const PARQUET_LIBRARY = 'server/src/data/formats/parquet-library.ts';

export const parquetApart = {
  name: 'parquet-apart',
  setup(build) {
    build.onResolve({ filter: /^\.\/parquet-library$/ }, () => ({ path: 'parquet', namespace: 'apart' }));
    build.onResolve({ filter: /./, namespace: 'apart' }, ({ path }) => ({ path, external: true }));
    build.onLoad({ filter: /./, namespace: 'apart' }, () => ({
      contents: "let library; export const hyparquet = () => (library ??= require('./parquet.js').hyparquet());",
    }));
  },
};

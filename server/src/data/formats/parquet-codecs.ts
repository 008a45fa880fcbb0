// The build gives this file a bundle of its own, which is loaded at the first call of `hyparquet`.
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { type Compressors, parquetMetadata, parquetSchema } from 'hyparquet';
import { assembleLists, assembleNested } from 'hyparquet/src/assemble.js';
import { parquetHeader } from 'hyparquet/src/column.js';
import { DEFAULT_PARSERS, parseFloat16 } from 'hyparquet/src/convert.js';
import { decompressPage, readDataPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { decompressLz4, decompressLz4Raw, decompressSnappy, decompressZstd } from 'hyparquet-compressors';

/** Each is held to the size that the page states. Node's own are faster, and check gzip's checksum. */
const compressors: Compressors = {
  SNAPPY: decompressSnappy,
  GZIP: (input, size) => gunzipSync(input, { maxOutputLength: size }),
  BROTLI: (input, size) => brotliDecompressSync(input, { maxOutputLength: size }),
  ZSTD: (input, size) => (decompressZstd as typeof import('fzstd').decompress)(input, new Uint8Array(size)),
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

const library = {
  assembleLists,
  assembleNested,
  compressors,
  DEFAULT_PARSERS,
  decompressPage,
  getMaxDefinitionLevel,
  getMaxRepetitionLevel,
  parquetHeader,
  parquetMetadata,
  parquetSchema,
  parseFloat16,
  readDataPage,
  readRleBitPackedHybrid,
  readVarInt,
};

export const hyparquet = (): typeof library => library;

import { Fault } from '../../base/diagnostic';
import { limitItems } from '../../base/limits';
import type { ReadOptions, Sheet } from '../table';
import { centroid } from './centroid';
import { isGeographic } from './geographic-systems';
import { RecordReader, readJson } from './json';

/** An object's values, as they are written. */
type Members = Map<string, string>;

const record = (members: Iterable<[string, string]>): string =>
  `{${Array.from(members, ([name, value]) => `${JSON.stringify(name)}:${value}`).join()}}`;

/** A table that is one JSON object. Each kind is rewritten as records, which keeps every value as written. */
class JsonDocument {
  constructor(
    private readonly file: string,
    private readonly options: ReadOptions,
  ) {}

  read(text: string): Sheet | undefined {
    const top = this.members(text);
    if (top.size === 0) return undefined;
    const isList = (name: string): boolean => top.get(name)?.[0] === '[';
    if (top.get('type') === '"FeatureCollection"' && isList('features'))
      return this.features(this.elements(top.get('features')), top);
    if (top.get('type') === '"Feature"' && top.has('geometry')) return this.features([text], top);
    if (isList('data') && this.members(top.get('schema')).has('fields')) return this.table(top);
    if (isList('columns') && /^\[\s*[[\]]/.test(top.get('data') ?? '')) return this.split(top);
    return this.columns(top);
  }

  private members(text = ''): Members {
    return new RecordReader(text, this.file).members() ?? new Map();
  }

  private elements(text = '[]'): string[] {
    return new RecordReader(text, this.file).elements();
  }

  private cell(text: string): string {
    return new RecordReader(text, this.file).value();
  }

  private sheet(records: string[], reading: string, noun = 'row'): Sheet {
    const sheet = readJson(records.join('\n'), this.file, this.options, (row) => `${this.file} ${noun} ${row + 1}`);
    return { ...sheet, reading: [reading] };
  }

  private columns(top: Members): Sheet | undefined {
    const rows = new Map<string, [string, string][]>();
    for (const [name, column] of top) {
      if (column[0] !== '{') return undefined;
      for (const [key, value] of this.members(column)) {
        if (!/^-?\d+$/.test(key)) return undefined;
        if (!rows.has(key)) rows.set(key, top.has('') ? [] : [['', key]]);
        rows.get(key)?.push([name, value]);
      }
      limitItems(rows.size, this.file);
    }
    return this.sheet(Array.from(rows.values(), record), "pandas' JSON, by columns");
  }

  private split(top: Members): Sheet {
    const names = this.elements(top.get('columns')).map((name) => this.cell(name));
    const index = names.includes('') ? [] : this.elements(top.get('index'));
    const records = this.elements(top.get('data')).map((written, row) => {
      const cells = this.elements(written).map((value, at): [string, string] => [names[at], value]);
      if (cells.length !== names.length) {
        throw new Fault('bad-data', `${this.file} row ${row + 1} does not have one cell for each of its columns.`);
      }
      return record(row < index.length ? [['', index[row]], ...cells] : cells);
    });
    return this.sheet(records, "pandas' JSON, split");
  }

  private table(top: Members): Sheet {
    const key = this.members(top.get('schema')).get('primaryKey');
    const index = key?.[0] === '[' ? this.elements(key).map((name) => this.cell(name)) : [];
    const sheet = this.sheet(this.elements(top.get('data')), "pandas' JSON, with a schema");
    // pandas calls an index that has no name "index".
    if (index.join() === 'index') for (const column of sheet.columns) if (column.name === 'index') column.name = '';
    return { ...sheet, index: sheet.columns.flatMap(({ name }, position) => (index.includes(name) ? [position] : [])) };
  }

  private features(features: string[], top: Members): Sheet {
    const system = top.get('crs') ?? 'null';
    if (system !== 'null' && !isGeographic(system)) {
      throw new Fault('bad-data', `The "crs" of ${this.file} is not known to be longitude and latitude.`, {
        hint: 'Export it in WGS 84 (EPSG:4326).',
      });
    }
    let hasOwnIds = false;
    const shapes: string[] = [];
    const records = features.map((written, row) => {
      const feature = this.members(written);
      const cells = this.members(feature.get('properties'));
      const id = feature.get('id');
      hasOwnIds ||= cells.has('id');
      if (id && !cells.has('id')) cells.set('id', id);
      shapes.push(feature.get('geometry') ?? 'null');
      const centre = this.centre(shapes[row], row);
      ['longitude', 'latitude'].forEach((name, axis) => {
        if (centre || !cells.has(name)) cells.set(name, String(centre?.[axis] ?? null));
      });
      return record(cells);
    });
    const sheet = this.sheet(records, 'GeoJSON', 'feature');
    for (const column of sheet.columns) if (column.name === 'longitude') column.shape = (row) => shapes[row];
    // GeoPandas writes its index as the features' ids.
    return hasOwnIds ? sheet : { ...sheet, index: [sheet.columns.findIndex(({ name }) => name === 'id')] };
  }

  private centre(geometry: string, row: number): number[] | undefined {
    try {
      return centroid(JSON.parse(geometry));
    } catch {
      throw new Fault('bad-data', `${this.file} feature ${row + 1}: its geometry is damaged.`);
    }
  }
}

/** GeoJSON, or pandas' `columns`, `split` or `table`. Undefined for records. */
export const readJsonDocument = (text: string, file: string, options: ReadOptions): Sheet | undefined =>
  /\.(jsonl|ndjson)(\.gz)?$/i.test(file) ? undefined : new JsonDocument(file, options).read(text);

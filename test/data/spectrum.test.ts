import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSheet } from '../../server/src/data/read';

const folder = process.env.WSM_SHARED && join(process.env.WSM_SHARED, 'data', 'csv-spectrum');

test.skipIf(!folder)("the reader agrees with Max Ogden's csv-spectrum", () => {
  const names = readdirSync(join(folder, 'csvs'));
  expect(names.length).toBeGreaterThan(5);
  for (const name of names) {
    const { columns, rowCount } = readSheet(readFileSync(join(folder, 'csvs', name)), name);
    const records = Array.from({ length: rowCount }, (_, row) =>
      Object.fromEntries(columns.map((column) => [column.name, column.text(row)])),
    );
    expect(records, name).toEqual(JSON.parse(readFileSync(join(folder, 'json', name.replace(/csv$/, 'json')), 'utf8')));
  }
});

import { expect, test } from 'vitest';
import { decode } from '../../server/src/data/encodings/decode';

const ASCII_ROWS = 'plain,1\n'.repeat(20_000);
const asRows = (words) => words.replaceAll(' ', ',1\n');

// The bytes are from Python's codecs.
test.each([
  ['Shift_JIS', '東京 大阪 名古屋', '938c8b9e2091e58de32096bc8cc389ae'],
  ['Shift_JIS', 'りんご', '82e882f182b2'],
  ['Shift_JIS', '山田 佐藤 表示', '8e529363208db293a120955c8ea6'],
  ['EUC-JP', 'みかん バナナ', 'a4dfa4aba4f320a5d0a5caa5ca'],
  [
    'EUC-JP',
    '東京 大阪 名古屋 札幌 福岡 横浜 神戸 京都 仙台 広島',
    'c5ecb5fe20c2e7bae520ccbeb8c5b2b020bba5cbda20caa1b2ac20b2a3c9cd20bfc0b8cd20b5fec5d420c0e7c2e620b9adc5e7',
  ],
  ['GB18030', '北京 上海 广州 深圳 天津 重庆', 'b1b1bea920c9cfbaa320b9e3d6dd20c9eedbda20ccecbdf220d6d8c7ec'],
  ['GB18030', '苹果 香蕉 每天 西瓜 葡萄', 'c6bbb9fb20cfe3bdb620c3bfccec20cef7b9cf20c6cfccd1'],
  ['Big5', '臺北 高雄 新竹 花蓮', 'bb4fa55f20b0aab6af20b773a6cb20aae1bdac'],
  ['EUC-KR', '서울 부산 대구 인천 광주', 'bcadbfef20bacebbea20b4ebb1b820c0cec3b520b1a4c1d6'],
])('%s is told from a few words, also far down a file: %s', (encoding, words, hex) => {
  const raw = asRows(Buffer.from(hex, 'hex').toString('latin1'));
  for (const above of ['', ASCII_ROWS]) {
    const decoded = decode(Buffer.from(`name,v\n${above}${raw},1\n`, 'latin1'), 'a.csv');
    expect([decoded.encoding, decoded.text.endsWith(`\n${asRows(words)},1\n`)]).toEqual([encoding, true]);
  }
});

test.each([
  'Zürich',
  'Müller Jäger',
  'McDonald\x92s',
  '10°C 5µg',
  'AÇÃO',
  'Ärla Åre Öland',
  '\x8eilina',
  'Þórshöfn',
  'Ääni',
])('Western text stays Windows-1252: %s', (words) => {
  expect(decode(Buffer.from(`name,v\n${asRows(words)},1\n`, 'latin1'), 'a.csv').encoding).toBe('Windows-1252');
});

test.each([
  ['one Chinese word', 'b1b1bea9'],
  ['Russian', 'cceef1eae2e020ceecf1ea20d2f3ebe0'],
  ['Thai', 'a8d4bad9b5d520c1d2c5d2a1d220bfd2c3d9'],
])('what is in doubt is refused, with the option: %s', (_, hex) => {
  const details = { hint: expect.stringContaining('encoding: "') };
  expect(() => decode(Buffer.from(hex, 'hex'), 'a.csv')).toThrow(expect.objectContaining({ details }));
});

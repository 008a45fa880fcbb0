import { expect, test } from 'vitest';
import { Grammar } from '../../server/src/syntax/grammar';

test('Chevrotain finds no ambiguity or other fault in the grammar', () => {
  expect(() => new Grammar(true)).not.toThrow();
});

import { describe, expect, test } from 'vitest';
import { BUILTINS } from '../../server/src/library';
import { BUILTIN_EXAMPLES, OPTION_EXAMPLES, PROPERTY_EXAMPLES } from '../../server/src/library/examples';
import { OPTIONS } from '../../server/src/model/options';
import { format } from '../../server/src/syntax/format';
import { parse } from '../../server/src/syntax/parse';
import { PROPERTIES } from '../../server/src/theory/claims';
import { EXAMPLES } from '../support/files';
import { awaitedJob } from '../support/product';

/** The names that a part of the syntax tree calls or mentions, also through the definitions that it uses. */
function namesIn(node, statements) {
  if (typeof node !== 'object' || node === null) return [];
  if (node.kind === 'name') {
    const definition = statements.find(({ value, name }) => value && name.text === node.name);
    return definition ? namesIn(definition.value, statements) : [node.name];
  }
  const inner = Object.values(node).flatMap((child) => namesIn(child, statements));
  return node.kind === 'call' ? [node.callee.text, ...inner] : inner;
}

const builtinsUsed = (statements) =>
  statements.flatMap(({ objective, options, constraints }) => namesIn([objective, options, constraints], statements));
const optionsUsed = (statements) => statements.flatMap(({ options = [] }) => options.map(({ name }) => name.text));
const propertiesUsed = (statements) =>
  statements.flatMap(({ properties = [] }) => properties.map(({ name }) => name.text));

describe.each([
  ['built-in', [...BUILTINS.keys()], BUILTIN_EXAMPLES, builtinsUsed],
  ['option', [...OPTIONS.keys()], OPTION_EXAMPLES, optionsUsed],
  ['property', Object.keys(PROPERTIES), PROPERTY_EXAMPLES, propertiesUsed],
])('each %s', (_, names, examples, usedBy) => {
  test('has an example, and no example is left over', () => {
    expect(Object.keys(examples).sort()).toEqual([...names].sort());
  });

  test.each(names)('the example of %s uses it, is formatted, and gives picks without a complaint', async (name) => {
    const text = `${examples[name]}\n`;
    const tree = parse(text);
    expect(usedBy(tree.statements)).toContain(name);
    expect(format(tree)).toBe(text);

    const isSolved = optionsUsed(tree.statements).includes('alternatives');
    const { diagnostics, problems } = await awaitedJob(isSolved ? 'solve' : 'run', text, EXAMPLES);
    expect(diagnostics.map(({ message }) => message)).toEqual([]);
    expect(problems.length).toBeGreaterThan(0);
    for (const { outcome } of problems) {
      expect(outcome.selected.length).toBeGreaterThan(0);
      if (isSolved) expect(outcome.alternatives.length).toBeGreaterThan(0);
    }
  });
});

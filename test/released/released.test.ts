import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connect } from '../support/connect.mjs';
import { WSM } from '../support/files';
import { answerOf, answersFile, CALLS, FILES } from './calls.mjs';

/**
 * What worked in a release keeps working. Fields and warnings may be added, bounds may tighten, another method may
 * give the proof, and messages may be reworded. A wrong result that is corrected is mended in its file of answers.
 */

const answersOf = (release) => JSON.parse(readFileSync(answersFile(release), 'utf8'));

const slack = (value, share = 1e-9) => share * Math.max(1, Math.abs(value));

/** The fields of a problem that may get better. */
const NO_WORSE = {
  upperBound: (now, then, { value }) =>
    now === null ? then === null : now >= value - slack(value) && (then === null || now <= then + slack(then)),
  lowerBound: (now, then, { value }) =>
    now === null ? then === null : now <= value + slack(value) && (then === null || now >= then - slack(then)),
  proof: (now) => typeof now === 'string',
  certified: (now, then) => then === null || (now !== null && now >= then - slack(then) && now <= 1 + slack(1)),
  optimal: (now, then, { value, upperBound, lowerBound }) =>
    now === then || (now === true && Math.abs((upperBound ?? lowerBound) - value) <= slack(value)),
};

function breaks(now, then, path = 'answer') {
  const unless = (holds, at = path, [is, was] = [now, then]) =>
    holds ? [] : [`${at} was ${JSON.stringify(was)}, and is ${JSON.stringify(is)}`];
  // A guarantee may differ only as powers do between versions of Node.
  if (typeof then === 'number')
    return unless(
      typeof now === 'number' && Math.abs(now - then) <= slack(then, path.includes('.guarantee.') ? 1e-14 : 1e-9),
    );
  if (then === null || typeof then !== 'object') return unless(now === then);
  if (now === null || typeof now !== 'object') return unless(false);
  if (path.endsWith('.diagnostics')) {
    const isNewWarning = ({ severity, code }) => severity === 'warning' && !then.some((old) => old.code === code);
    if (now.some(isNewWarning))
      return breaks(
        now.filter((one) => !isNewWarning(one)),
        then,
        path,
      );
  }
  if (Array.isArray(then) && now.length !== then.length) return unless(false);
  return Object.keys(then).flatMap((key) =>
    Object.hasOwn(NO_WORSE, key)
      ? unless(key in now && NO_WORSE[key](now[key], then[key], now), `${path}.${key}`, [now[key], then[key]])
      : breaks(now[key], then[key], `${path}.${key}`),
  );
}

describe.each(Object.keys(CALLS))('release %s', (release) => {
  const released = answersOf(release);

  test('every call has a recorded answer', () => {
    expect(Object.keys(released)).toEqual(CALLS[release]);
  });

  test.each(CALLS[release])('wsm %s', (call) => {
    expect(breaks(answerOf(WSM, call), released[call])).toEqual([]);
  });
});

test('wsm lsp formats as the released command does', async () => {
  const { connection, stop } = await connect(WSM, {});
  onTestFinished(stop);
  const file = join(FILES, 'untidy.wsm');
  const textDocument = {
    uri: pathToFileURL(file).href,
    languageId: 'wsm',
    version: 1,
    text: readFileSync(file, 'utf8'),
  };
  await connection.sendNotification('textDocument/didOpen', { textDocument });
  const [edit] = await connection.sendRequest('textDocument/formatting', { textDocument, options: {} });
  expect(edit.newText).toBe(answersOf('46bc63b')['format untidy.wsm'].text);
});

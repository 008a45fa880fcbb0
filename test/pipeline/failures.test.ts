import { expect, test } from 'vitest';
import { complaints, job, TABLE } from '../support/product';

const failuresIn = (problem) =>
  complaints(TABLE + problem, undefined, 'solve').map(({ severity, code, message }) => [
    severity,
    code,
    message.split('.')[0],
  ]);

test('a value of a sweep with no answer is a warning, unless no value has one', () => {
  expect(failuresIn('maximize total(g.x) with k = 1..4, size >= 3')).toContainEqual([
    'warning',
    'infeasible',
    'There is no answer for k = 1 to 2',
  ]);
  expect(failuresIn('maximize total(g.x) with k = 1..2, size >= 3')).toEqual([
    ['error', 'infeasible', 'There is no answer for k = 1 to 2'],
  ]);
});

test('an error in one problem leaves the others their answers, and a refuted assumption none', () => {
  const answered = (text) => job('run', TABLE + text).problems.flatMap(({ name, outcome }) => (outcome ? name : []));
  const sound = 'maximize sound: total(g.x) with k = 1\n';
  expect(answered(`maximize broken: total(g.nope) with k = 1\n${sound}`)).toEqual(['sound']);
  expect(answered(`let f = total(g.v)\nassume f is monotone\n${sound}`)).toEqual([]);
});

test("a run's bound for a smaller k is never above that for a larger one", () => {
  const { problems } = job('run', `${TABLE}maximize facility_location(s) with k = 1..4`);
  const bounds = problems.map(({ outcome }) => outcome.upperBound);
  expect(problems.map(({ sweep }) => sweep.value)).toEqual([1, 2, 3, 4]);
  expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
});

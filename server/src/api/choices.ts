import { listed, quoted } from '../base/wording';
import type { Job } from '../jobs/job';
import { type Parameter, POSITIVE } from '../library/builtin';
import { type Flag, OPTIONS, type Overrides } from '../model/options';
import { type Range, sweepFault } from '../model/sweep';
import { DEFAULT_TIME_LIMIT } from '../pipeline/run';

/** What a call may choose. Each is a flag of the command and an option of the library, and is checked here for both. */

export class WrongCall extends TypeError {}

export interface Choices extends Overrides, Pick<Job, 'timeLimit' | 'threads'> {
  problem?: string;
}

export type Choice = Pick<Parameter, 'name' | 'type' | 'range' | 'choices'> & { flag: Flag; argument?: string };

export const CHOICES: Choice[] = [
  { name: 'problem', type: 'text', flag: { help: 'only this problem', commands: ['check', 'run', 'solve'] } },
  ...[...OPTIONS.values()].flatMap(({ flag, ...option }) => (flag ? { ...option, flag } : [])),
  {
    name: 'timeLimit',
    type: 'number',
    argument: 'seconds',
    range: POSITIVE,
    flag: { help: `for each answer (default: ${DEFAULT_TIME_LIMIT})`, commands: ['solve'] },
  },
  {
    name: 'threads',
    type: 'number',
    range: {
      words: 'a whole number from 1 to 256',
      allows: (value) => Number.isInteger(value) && value >= 1 && value <= 256,
    },
    flag: { help: 'threads for large problems (default: one for each core, up to 16)', commands: ['run', 'solve'] },
  },
];

export function must(holds: boolean, words: string): void {
  if (!holds) throw new WrongCall(`It must be ${words}.`);
}

/** Undefined unless it is written as 3..12 is. */
function rangeIn(text: string): Range | undefined {
  const ends = /^\s*(\d+)\s*\.\.\s*(\d+)\s*$/.exec(text);
  if (!ends) return undefined;
  const range = { first: Number(ends[1]), last: Number(ends[2]) };
  const fault = sweepFault(range);
  if (fault) throw new WrongCall(fault);
  return range;
}

/** Checks what a program gives for a choice. */
export function readChoice({ name, type, range, choices }: Choice, given: unknown): unknown {
  const swept = name === 'k' && typeof given === 'string' ? rangeIn(given) : undefined;
  if (swept) return swept;
  if (choices) must(choices.includes(given as string), listed(choices.map(quoted), 'or'));
  if (type === 'text') must(typeof given === 'string', 'a string');
  else if (name === 'k') must(typeof given === 'number', 'a number, or a range such as "3..12"');
  else must(typeof given === 'number' && Math.abs(given) !== Infinity, 'a finite number');
  if (range) must(Number.isFinite(given) && range.allows(given as number), range.words);
  return given;
}

/** The same for the text after a flag. */
export function parseChoice(choice: Choice, text: string): unknown {
  if (choice.type === 'text' || (choice.name === 'k' && rangeIn(text))) return readChoice(choice, text);
  return readChoice(choice, text.trim() === '' ? Number.NaN : Number(text));
}

import { listed, printable, quoted } from '../base/wording';
import type { Job } from '../jobs/job';
import type { NumberRange } from '../library/builtin';
import { type Parameter, POSITIVE } from '../library/builtin';
import { type Flag, OPTIONS, type Overrides } from '../model/options';
import type { Swept } from '../model/sweep';
import { type Range, sweepFault } from '../model/sweep';
import { DEFAULT_TIME_LIMIT } from '../pipeline/run-options';

/** What a call may choose. Each is a flag of the command and an option of the library, and is checked here for both. */

export class WrongCall extends TypeError {}

export interface Choices extends Overrides, Pick<Job, 'timeLimit' | 'threads'> {
  problem?: string;
}

export type Choice = Pick<Parameter, 'name' | 'range' | 'choices'> & { type: Parameter['type'] | 'switch'; flag: Flag };

export const CHOICES: Choice[] = [
  { name: 'problem', type: 'text', flag: { help: 'only this problem', commands: ['check', 'run', 'solve'] } },
  ...[...OPTIONS.values()].flatMap(({ flag, ...option }) => (flag ? { ...option, flag } : [])),
  { name: 'whyPicks', type: 'switch', flag: { help: 'ask --why of every pick', commands: ['solve'] } },
  {
    name: 'timeLimit',
    type: 'number',
    range: POSITIVE,
    flag: { argument: 'seconds', help: `for each answer (default: ${DEFAULT_TIME_LIMIT})`, commands: ['solve'] },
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

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?`;

/** Undefined unless it is written as 3..12 is. */
function rangeIn(text: string): Range | undefined {
  const ends = new RegExp(String.raw`^\s*(${NUMBER})\s*\.\.\s*(${NUMBER})\s*$`, 'i').exec(text);
  return ends ? { first: Number(ends[1]), last: Number(ends[2]) } : undefined;
}

function readSwept(name: string, given: unknown, allowed?: NumberRange): Swept {
  const range = typeof given === 'string' ? rangeIn(given) : undefined;
  const numbers: unknown[] = range ? [range.first, range.last] : Array.isArray(given) ? given : [given];
  must(
    numbers.every((one) => typeof one === 'number'),
    'a number, a list of numbers, or a range such as "3..12"',
  );
  const swept = range ?? (Array.isArray(given) ? [...given] : (given as number));
  // How many values a range of a name has depends on its step.
  const step = name === 'k' ? 1 : range && (range.last - range.first || 1);
  const fault = typeof swept === 'object' && sweepFault(name, swept, step);
  if (fault) throw new WrongCall(fault);
  must(
    numbers.every((one) => Number.isFinite(one) && (allowed?.allows(one as number) ?? true)),
    allowed?.words ?? 'a finite number',
  );
  return swept;
}

/** Checks what a program gives for a choice. */
export function readChoice({ name, type, range, choices }: Choice, given: unknown): unknown {
  if (name === 'k') return readSwept(name, given, range);
  if (name === 'set') {
    must(typeof given === 'object' && given !== null && !(Symbol.iterator in given), 'an object, such as { rent: 8 }');
    return Object.fromEntries(
      Object.entries(given as object).map(([one, value]) => [one.normalize(), readSwept(printable(one), value)]),
    );
  }
  if (choices) must(choices.includes(given as string), listed(choices.map(quoted), 'or'));
  if (type === 'switch') must(typeof given === 'boolean', 'true or false');
  else if (type === 'table')
    must(Array.isArray(given) && given.every((id) => typeof id === 'string'), 'an array of ids');
  else if (type === 'text') must(typeof given === 'string', 'a string');
  else must(typeof given === 'number' && Math.abs(given) !== Infinity, 'a finite number');
  if (range) must(Number.isFinite(given) && range.allows(given as number), range.words);
  return given;
}

const numberIn = (text: string): number => (text.trim() === '' ? Number.NaN : Number(text));

/** A number, a list such as 5,10,25, or a range, which is left as it is. */
function sweptIn(text: string): unknown {
  if (rangeIn(text)) return text;
  const members = text.split(',');
  if (members.slice(1).some((member) => /^0\d/.test(member)))
    throw new WrongCall('Commas part the values of a list. Write a number without them, as in 900000.');
  return members.length > 1 ? members.map(numberIn) : numberIn(text);
}

/** The same for the text after a flag. `earlier` is what a flag that is repeated has given so far. */
export function parseChoice(choice: Choice, text: string, earlier?: unknown): unknown {
  if (choice.type === 'table') return [...((earlier as string[] | undefined) ?? []), text];
  if (choice.name === 'set') {
    const [, name, value] = /^\s*([^=]+?)\s*=(.*)$/s.exec(text) ?? [];
    must(name !== undefined, 'a name and a value, as in rent=8');
    must(!Object.hasOwn(earlier ?? {}, name.normalize()), 'a name that is not set already');
    return { ...(earlier as object), ...(readChoice(choice, { [name]: sweptIn(value) }) as object) };
  }
  return readChoice(choice, choice.type === 'text' ? text : choice.name === 'k' ? sweptIn(text) : numberIn(text));
}

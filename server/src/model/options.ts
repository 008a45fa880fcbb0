import { LIMITS } from '../base/limits';
import { count } from '../base/wording';
import { AT_LEAST_ZERO, COUNTING, type Parameter, POSITIVE } from '../library/builtin';
import type { Swept } from './sweep';

export const ALGORITHMS = ['randomized_greedy', 'greedy'] as const;

/** How the command and the library replace an option. */
export interface Flag {
  help: string;
  /** What its value is called, in the command's help. */
  argument?: string;
  commands: readonly ('check' | 'run' | 'solve')[];
}

const DECLARED = {
  k: {
    type: 'number',
    range: COUNTING,
    doc: 'The most items to pick: the same as a limit on size. maximize needs it, or another constraint. A range such as 3..12, or a list such as {3, 5, 8}, answers each k in it.',
    flag: { help: 'the most items to pick, or a range such as 3..12', commands: ['run', 'solve'] },
  },
  seed: {
    type: 'number',
    default: 0,
    range: { words: 'a whole number', allows: Number.isSafeInteger },
    doc: 'Fixes the random draws.',
    flag: { help: 'fix the random draws', commands: ['run', 'solve'] },
  },
  trials: {
    type: 'number',
    default: 1,
    range: {
      words: `a whole number from 1 to ${count(LIMITS.trials)}`,
      allows: (value) => COUNTING.allows(value) && value <= LIMITS.trials,
    },
    doc: 'Independent runs. The best is reported, with the mean, minimum and maximum.',
    flag: { help: 'independent runs, of which the best is reported', commands: ['run'] },
  },
  algorithm: {
    type: 'text',
    default: ALGORITHMS[0],
    choices: ALGORITHMS,
    doc: 'What "Run greedy" runs: "randomized_greedy" or "greedy".',
    flag: { help: 'the greedy algorithm', commands: ['run'] },
  },
  include: { type: 'table', doc: 'Ids that must be picked, as in {a, b}. They count toward k, the budget and quotas.' },
  exclude: { type: 'table', doc: 'Ids that must not be picked.' },
  cost: { type: 'column', doc: "A column of the items' costs, each ≥ 0. It needs budget." },
  budget: {
    type: 'number',
    range: AT_LEAST_ZERO,
    doc: 'The most that the picks may cost together. It needs cost. A range or a list answers each budget in it.',
  },
  group: { type: 'column', doc: 'A column that puts the items in groups. It needs per_group.' },
  per_group: { type: 'number', range: COUNTING, doc: 'The most picks that may share a group. It needs group.' },
  alternatives: {
    type: 'number',
    default: 0,
    range: {
      words: `a whole number from 0 to ${count(LIMITS.alternatives)}`,
      allows: (value) => Number.isInteger(value) && value >= 0 && value <= LIMITS.alternatives,
    },
    doc: 'How many other answers Solve gives. Each is the best set that differs enough from all before it.',
    flag: { help: 'other answers to give as well', commands: ['solve'] },
  },
  differ_by: {
    type: 'number',
    default: 1,
    range: COUNTING,
    doc: 'How many picks of each earlier answer an alternative leaves out.',
  },
  baseline: {
    type: 'table',
    doc: "Today's plan, as ids. It is valued like the answer and shown beside it. It constrains nothing.",
  },
  show: {
    type: 'function',
    repeats: true,
    doc: 'A figure to report for the answer, the baseline and each alternative. It may be repeated, and changes no answer.',
  },
  why: {
    type: 'table',
    doc: 'Ids. For each, Solve also finds the best answer with the opposite decision on it.',
    flag: {
      help: 'also find the best answer with the opposite decision on this item (repeatable)',
      commands: ['solve'],
      argument: 'id',
    },
  },
  set: {
    type: 'number',
    repeats: true,
    doc: 'As in set radius = 8: gives a named number another value, for this problem alone. A range or a list answers each value in it.',
    flag: {
      help: 'give a named number another value, a range such as 5..25, or a list (repeatable)',
      commands: ['check', 'run', 'solve'],
      argument: 'name=value',
    },
  },
  step: {
    type: 'number',
    range: POSITIVE,
    doc: "The spacing of a range. Every range but k's needs one.",
    flag: { help: 'the spacing of a range', commands: ['check', 'run', 'solve'] },
  },
} satisfies Record<string, Omit<Parameter, 'name'> & { flag?: Flag }>;

type Declared = typeof DECLARED;

export type OptionName = keyof Declared;

/** The options of a problem. Completion, hover, the reference, the command's flags and the library all read this. */
export const OPTIONS = new Map<string, Parameter & { flag?: Flag }>(
  Object.entries(DECLARED).map(([name, option]) => [name, { name, ...option }]),
);

type Replaceable = { [Name in OptionName]: Declared[Name] extends { flag: Flag } ? Name : never }[OptionName];

/** What a call may put in the place of a file's options. */
export type Overrides = {
  [Name in Exclude<Replaceable, 'k' | 'why' | 'set'>]?: Declared[Name]['type'] extends 'text' ? string : number;
} & { k?: Swept; why?: string[]; whyPicks?: boolean; set?: Record<string, Swept> };

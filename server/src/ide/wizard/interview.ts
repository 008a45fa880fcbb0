import { Fault } from '../../base/diagnostic';

/** The questions of New Problem from Data. The editor only shows them, and sends back all the answers so far. */

export interface Choice {
  value: string;
  label: string;
  note?: string;
}

export interface Question {
  key: string;
  prompt: string;
  /** What Enter answers. */
  suggested: string[];
  /** Without choices, the answer is a number above 0. */
  choices?: Choice[];
  /** Set where several choices are ticked. */
  least?: number;
  /** Set where the user may name a further data file, after which the question is asked again. */
  takesFile?: boolean;
  /** Set where the answer is a whole number. */
  between?: [least: number, most: number];
}

export type Answers = Record<string, string[]>;

export interface Draft {
  aim: string;
  text: string;
}

export function complaintAbout({ choices, least = 1, between }: Question, answer: string[]): string | undefined {
  if (choices)
    return choices.filter(({ value }) => answer.includes(value)).length < least
      ? `Choose at least ${least}.`
      : undefined;
  const value = /^(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/.test(answer[0]) ? Number(answer[0]) : Number.NaN;
  if (!between) return value > 0 && Number.isFinite(value) ? undefined : 'Type a number above 0, such as 25 or 2.5.';
  const fits = Number.isInteger(value) && between[0] <= value && value <= between[1];
  return fits ? undefined : `Type a whole number from ${between[0]} to ${between[1]}.`;
}

/** What the user may well look for among the choices, but cannot have. */
export interface Blocked {
  label: string;
  reason: string;
}

export function refuse({ label, reason }: Blocked): never {
  throw new Fault('bad-data', `${label} cannot be used: ${reason}.`, { hint: 'Correct the file, and start again.' });
}

/** Gives each question its answer, or else the suggestion, and remembers the first that is still open. */
export class Interview {
  open: Question | undefined;

  constructor(private readonly answers: Answers) {}

  /** The first option is the suggestion. */
  one<Option>(key: string, prompt: string, options: Option[], show: (option: Option) => Omit<Choice, 'value'>): Option {
    return this.choose({ key, prompt }, options, [options[0]], show)[0];
  }

  /** As `choose`, for one option. Those that are blocked come last, to say why, and choosing one is an error. */
  among<Option>(
    question: Pick<Question, 'key' | 'prompt' | 'takesFile'>,
    options: Option[],
    blocked: Blocked[],
    show: (option: Option) => Omit<Choice, 'value'>,
  ): Option {
    const all = [
      ...options.map((option) => ({ ...show(option), take: () => option })),
      ...blocked.map((one) => ({ label: one.label, note: `cannot be used: ${one.reason}`, take: () => refuse(one) })),
    ];
    return this.choose(question, all, [all[0]], ({ label, note }) => ({ label, note }))[0].take();
  }

  choose<Option>(
    question: Pick<Question, 'key' | 'prompt' | 'least' | 'takesFile'>,
    options: Option[],
    suggestion: Option[],
    show: (option: Option) => Omit<Choice, 'value'>,
  ): Option[] {
    // An answer must still mean the same after a further file has added options.
    const seen = new Map<string, number>();
    const choices = options.map(show).map((choice): Choice => {
      const repeats = seen.get(choice.label) ?? 0;
      seen.set(choice.label, repeats + 1);
      return { ...choice, value: `${repeats} ${choice.label}` };
    });
    const ticked = new Set(suggestion);
    const suggested = options.flatMap((option, at) => (ticked.has(option) ? choices[at].value : []));
    const chosen = new Set(this.answer({ ...question, choices, suggested }));
    return options.filter((_, at) => chosen.has(choices[at].value));
  }

  number(key: string, prompt: string, suggestion: number, between?: Question['between']): number {
    return Number(this.answer({ key, prompt, suggested: [String(suggestion)], between })[0]);
  }

  private answer(question: Question): string[] {
    const given = this.answers[question.key];
    if (given && !complaintAbout(question, given)) return given;
    this.open ??= question;
    return question.suggested;
  }
}

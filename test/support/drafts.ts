import { nextStep } from '../../server/src/ide/wizard/draft';

/** Answers with the labels or numbers in `wishes`, by the questions' keys, and otherwise presses Enter. */
export function interview(tables, wishes = {}) {
  const [answers, asked] = [{}, {}];
  for (;;) {
    const step = nextStep(tables, answers);
    if ('text' in step) return { ...step, asked };
    if (step.key in asked) throw new Error(`The answer to ${step.key} was refused.`);
    asked[step.key] = step;
    const valueFor = (wish) => (step.choices ? step.choices.find(({ label }) => label === wish).value : String(wish));
    answers[step.key] = step.key in wishes ? [wishes[step.key]].flat().map(valueFor) : step.suggested;
  }
}

/** Gives each question its suggestion or, as often, any other choice. */
export function anyDraft(tables, given, { random, pick }) {
  const answers = { ...given };
  for (let step = nextStep(tables, answers); ; step = nextStep(tables, answers)) {
    if ('text' in step) return step.text;
    const values = step.choices?.map((choice) => choice.value);
    const own = values && (step.least ? values.filter(() => random() < 0.5) : [pick(values)]);
    answers[step.key] = own && random() < 0.5 ? own : step.suggested;
  }
}

export const aimsOf = (tables) => nextStep(tables, {}).choices.map(({ label }) => label);

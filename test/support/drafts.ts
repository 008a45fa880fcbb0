import { nextStep } from '../../server/src/ide/draft';

/** Answers with the labels or numbers in `wishes`, by the questions' keys, and otherwise presses Enter. */
export function interview(file, profile, wishes = {}) {
  const [answers, asked] = [{}, {}];
  for (;;) {
    const step = nextStep(file, profile, answers);
    if ('text' in step) return { ...step, asked };
    if (step.key in asked) throw new Error(`The answer to ${step.key} was refused.`);
    asked[step.key] = step;
    const valueFor = (wish) => (step.choices ? step.choices.find(({ label }) => label === wish).value : String(wish));
    answers[step.key] = step.key in wishes ? [wishes[step.key]].flat().map(valueFor) : step.suggested;
  }
}

export const aimsOf = (file, profile) => nextStep(file, profile, {}).choices.map(({ label }) => label);

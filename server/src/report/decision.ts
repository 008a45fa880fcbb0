/** How the report opens: what to do, what that gains, and how sure that is. Then what was asked. */

import type { Rule } from '../answer/question';
import { amountOf, capitalized, count, nounFor, plural } from '../base/wording';
import { settingText } from '../model/sweep';
import type { Outcome } from '../pipeline/results';
import { achievementOf, boundSentence, remarksOn, standingLabel, standingText } from './headline';
import { factList, html, type Markup, scrollingTable } from './markup';
import type { Fact } from './phrases';
import type { Finished } from './plans';
import { gainSentence, labelsIn, movesSentence, verbsFor } from './today';

const MOST_NAMED = 12;

function actionOf({ n, ground, outcome }: Finished): string {
  const { selected, baseline } = outcome;
  const [label, noun] = [labelsIn(outcome, baseline ?? outcome), nounFor(ground, 'items')];
  const named = (ids: string[]): string =>
    ids.length > MOST_NAMED ? amountOf(ids.length, noun) : label(ids, MOST_NAMED);
  if (!baseline) {
    const amount = `${selected.length === 0 ? 'none' : count(selected.length)} of the ${count(n)} ${noun}`;
    const isNamed = selected.length > 0 && selected.length <= MOST_NAMED;
    return `Pick ${amount}${isNamed ? `: ${named(selected)}` : ''}.`;
  }
  const { added, dropped } = baseline;
  const [add, drop] = verbsFor(outcome).map((verb) => capitalized(verb.slice(0, -1)));
  const steps = [added.length > 0 && `${add} ${named(added)}.`, dropped.length > 0 && `${drop} ${named(dropped)}.`];
  return steps.filter(Boolean).join(' ') || `Keep today's ${noun} as they are.`;
}

function certaintyOf(problem: Finished): string {
  const { outcome } = problem;
  return `${outcome.optimal ? 'Proven best.' : 'Not proven best.'} ${boundSentence(problem, outcome)}`;
}

export function decisionOf(problem: Finished): Markup {
  const { outcome } = problem;
  const { baseline, selected } = outcome;
  const added = new Set(baseline?.added);
  const kept = selected.filter((id) => !added.has(id));
  const isChanged = baseline && added.size + baseline.dropped.length > 0;
  const broken = baseline?.broken.map(
    (text) => problem.details.question.rules.find((rule) => isRuleOf(rule, text))?.words ?? text,
  );
  const facts: (Fact | false | undefined)[] = [
    isChanged && kept.length > 0 && ['Keep', `${labelsIn(outcome)(kept, MOST_NAMED)}.`],
    isChanged && ['Against today', `${gainSentence(outcome, baseline)} ${movesSentence(baseline)}`],
    broken !== undefined &&
      broken.length > 0 && ["Today's plan", `It breaks the rule that ${broken.join(', and that ')}.`],
    ['Result', achievementOf(outcome) || `${plural(selected.length, 'pick')}.`],
    ['How sure', certaintyOf(problem)],
  ];
  return html`<p class="headline">${actionOf(problem)}</p>
    <div class="decision">${factList(facts.filter((fact) => Array.isArray(fact)))}</div>
    ${remarksOn(problem, outcome).map((remark) => html`<p>${remark}</p>`)}`;
}

/** A broken option is known by its name alone. */
const isRuleOf = ({ text }: Rule, broken: string): boolean => text === broken || text.startsWith(`${broken} = `);

function bindingOf({ without, isAtLimit }: Rule, { standing }: Outcome): string {
  if (without) {
    const figure =
      without.kind === standing.kind && without.value !== 0
        ? ` (${standingLabel(without).toLowerCase()}: ${standingText(without)})`
        : '';
    return `It binds: without it, there is a better plan${figure}.`;
  }
  return isAtLimit === undefined ? '' : `It is ${isAtLimit ? '' : 'not '}at its limit.`;
}

export function questionSection({ n, ground, sense, objective, set = {}, outcome, details }: Finished): Markup {
  const { aim, measures, rules } = details.question;
  const rows = rules.map(
    (rule) =>
      html`<tr><td>${capitalized(rule.words)}.${/[<>=]/.test(rule.text) && html`<br><code>${rule.text}</code>`}</td><td>${rule.reached}</td><td>${bindingOf(rule, outcome)}</td></tr>`,
  );
  const head = html`<th scope="col">Rule</th><th scope="col">This answer</th><th scope="col">Does it hold the plan back?</th>`;
  const setting = Object.keys(set).length > 0 && ` Here, ${settingText(set)}.`;
  return html`<h2>The question</h2>
    <p class="lead">Pick from the ${amountOf(n, nounFor(ground, 'items'))}, and make this as ${sense === 'minimize' ? 'low' : 'high'} as possible: ${aim}.</p>
    <p>${measures.length > 0 && `Distances are ${measures.join('; and ')}. `}In the file: <code>${sense} ${objective}</code>.${setting}</p>
    ${rules.length > 0 && html`<div class="wrapping">${scrollingTable('The rules', head, rows)}</div>`}`;
}

import type { CodeLens, Command } from 'vscode-languageserver';
import { plural } from '../base/wording';
import type { ProblemResult } from '../pipeline/results';
import { briefOutcome, guaranteeFigure } from '../report/phrases';
import { summaryAt } from '../report/sweeps';
import type { OpenDocument } from './document';
import { COMMANDS, type ProblemRef } from './protocol';
import type { Runs } from './runs';

function briefResult(entries: ProblemResult[]): string {
  const outcomes = entries.flatMap(({ outcome }) => outcome ?? []);
  if (entries[0].sweep)
    return `${plural(outcomes.length, 'answer')}, ${outcomes.filter(({ optimal }) => optimal).length} optimal`;
  return `${briefOutcome(outcomes[0])}${outcomes[0].greedy ? ' (plain greedy does better)' : ''}`;
}

export const commandsOn = (problem: ProblemRef): Command[] => [
  { title: 'Run greedy', command: COMMANDS.run, arguments: [problem] },
  { title: 'Solve', command: COMMANDS.solve, arguments: [problem] },
  { title: 'Report', command: COMMANDS.report, arguments: [problem] },
];

export function lensesOf(document: OpenDocument, runs: Runs): CodeLens[] {
  const { uri } = document.text;
  const results = runs.current(uri);
  return document.problems.flatMap(({ identity, index, span }) => {
    const { guarantee, failure } = summaryAt(document.checked?.problems, index) ?? {};
    const entries = results.get(identity)?.named.result.problems;
    // Beside a result, which has its own bound, "no guarantee" would read as a doubt about it.
    const figure = guarantee && guaranteeFigure(guarantee);
    const promise = figure ? `guarantee ${figure}` : guarantee && !entries && 'no guarantee for greedy';
    const notes = [failure ?? promise, entries && `result: ${briefResult(entries)}`].flatMap((title) =>
      title ? [{ title, command: '' }] : [],
    );
    const commands = [...commandsOn({ uri, identity }), ...notes];
    return commands.map((command) => ({ range: document.rangeOf({ start: span.start, end: span.start }), command }));
  });
}

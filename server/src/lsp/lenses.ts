import type { CodeLens, Command } from 'vscode-languageserver';
import { problemPlaces } from '../ide/problems';
import { briefGuarantee, briefOutcome } from '../report/phrases';
import type { OpenDocument } from './document';
import { COMMANDS, type ProblemRef } from './protocol';
import type { Runs } from './runs';

export function lensesOf(document: OpenDocument, runs: Runs): CodeLens[] {
  const { uri } = document.text;
  const results = runs.current(uri);
  return problemPlaces(document.analysis).flatMap(({ identity, index, span }) => {
    const { guarantee, failure } = document.checked?.problems.find((problem) => problem.index === index) ?? {};
    const outcome = results.get(identity)?.named.result.problems[0].outcome;
    const action = (title: string, command: string): Command => ({
      title,
      command,
      arguments: [{ uri, identity } satisfies ProblemRef],
    });
    const notes = [
      failure ?? (guarantee && briefGuarantee(guarantee)),
      outcome && `result: ${briefOutcome(outcome)}`,
    ].flatMap((title) => (title ? [{ title, command: '' }] : []));
    const commands = [
      action('Run greedy', COMMANDS.run),
      action('Solve', COMMANDS.solve),
      action('Report', COMMANDS.report),
      ...notes,
    ];
    return commands.map((command) => ({ range: document.rangeOf({ start: span.start, end: span.start }), command }));
  });
}

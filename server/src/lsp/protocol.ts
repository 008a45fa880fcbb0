import type { Answers, Draft, Question } from '../ide/wizard/interview';
import type { ExportFormat, ExportPart, WhyQuestion, WhyReply } from '../report/page-data';

/** What the VS Code client and the server say to each other, beyond the standard protocol. */

export interface StartOptions {
  /** The client has its own commands, progress and panels. Other editors get them through the standard protocol. */
  hasOwnCommands?: boolean;
  /** In Restricted Mode: the only folders from which data may be read. */
  confinedTo?: string[];
  /** Seconds for Solve. */
  timeLimit?: number;
}

export interface ProblemRef {
  uri: string;
  /** At first a problem's name, or else its place among the file's problems from 0. It follows the problem through edits. */
  identity: string;
}

export const keyOf = ({ uri, identity }: ProblemRef): string => `${identity} ${uri}`;

export type Mode = 'run' | 'solve';

export interface RunReply {
  status: 'done' | 'failed' | 'cancelled' | 'busy';
  /** For the output panel. */
  text: string;
}

export interface Requests {
  'wsm/problems': [{ uri: string; line: number }, { identity: string; title: string; isAtLine: boolean }[]];
  'wsm/run': [ProblemRef & { mode: Mode; timeLimit?: number }, RunReply];
  'wsm/why': [ProblemRef & WhyQuestion & { timeLimit?: number }, WhyReply];
  'wsm/report': [ProblemRef, { html: string; isStale: boolean } | null];
  /** With a path, writes the file. Without one, returns its content. */
  'wsm/export': [ProblemRef & { format: ExportFormat; part?: ExportPart; path?: string }, string];
  /** The next question of New Problem from Data or, once all are answered, the file. */
  'wsm/draft': [{ path: string; others?: string[]; answers: Answers }, Question | Draft];
}

export interface Notifications {
  'wsm/progress': ProblemRef & { message: string; fraction: number };
  'wsm/stale': ProblemRef & { isStale: boolean };
  /** The files that have unsaved changes in the editor. */
  'wsm/unsaved': { paths: string[] };
  'wsm/access': Pick<StartOptions, 'confinedTo'>;
}

export const COMMANDS = { run: 'wsm.run', solve: 'wsm.solve', report: 'wsm.report' } as const;

/** The one command that a hover may link to. */
export const OPEN_GUIDE = 'wsm.openGuarantees';

/** For an editor whose code actions can only be commands. Its argument is the edit. */
export const APPLY_FIX = 'wsm.applyFix';

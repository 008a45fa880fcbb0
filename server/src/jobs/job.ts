import type { Progress } from '../base/work';
import type { PackedTable } from '../data/given';
import type { Access, Outline } from '../data/source';
import type { DataTable } from '../data/survey';
import type { Batch, Evaluated } from '../model/given';
import type { Overrides } from '../model/options';
import type { PipelineResult } from '../pipeline/pipeline';
import type { Closing } from '../pipeline/results';
import type { Answered } from '../pipeline/run-options';

/** Slow work on one `.wsm` text. */
export interface Job {
  mode: 'check' | 'run' | 'solve';
  text: string;
  access: Access;
  /** A name, or a place among the file's problems from 0. By default, all of them. */
  problem?: string | number;
  overrides?: Overrides;
  timeLimit?: number;
  threads?: number;
  wantsDetails?: boolean;
  wantsAssignments?: boolean;
  answered?: Answered;
  /** From the calling program: its tables, and the ground set of each of its functions. */
  tables?: [name: string, table: PackedTable][];
  grounds?: [name: string, ground: string][];
  /** Someone may be typing, so the job should give way to other threads. */
  isInBackground?: boolean;
  /** For the editor: the document, whose data and measurements are then kept for its next check. */
  document?: string;
}

export interface JobProgress extends Progress {
  /** During a solve. */
  closing?: Closing;
  /** The value of a sweep, or the question, that the work is at. */
  subject?: string;
}

export type JobResult = PipelineResult;

export type Request =
  | { kind: 'job'; job: Job }
  | { kind: 'survey'; files: string[]; access: Access }
  | { kind: 'forget'; document: string }
  /** The answer to a `batch`, for which the job has waited. */
  | { kind: 'evaluated'; evaluated: Evaluated };

export type Ending<T> = { kind: 'done'; result: T } | { kind: 'cancelled' } | { kind: 'failed'; message: string };

export type Reply =
  | Ending<JobResult | DataTable[]>
  | { kind: 'progress'; progress: JobProgress }
  | { kind: 'batch'; name: string; batch: Batch }
  | { kind: 'outlines'; outlines: Map<string, Outline> };

export interface Listener {
  onProgress?(progress: JobProgress): void;
  /** Called as soon as the data files have been read. */
  onOutlines?(outlines: Map<string, Outline>): void;
  /** Gives values of one of the job's functions. It must not reject. */
  onBatch?(name: string, batch: Batch): Promise<Evaluated>;
}

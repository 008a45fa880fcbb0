import type { MailboxEnd } from '../../base/mailbox';

/** Maximize `scores` over variables between 0 and their `uppers`. Each row is at least its least. */
export interface ProgramData {
  uppers: Float64Array;
  /** 1 for a variable that must be whole. */
  integrality: Int32Array;
  scores: Float64Array;
  starts: Int32Array;
  indices: Int32Array;
  values: Float64Array;
  leasts: Float64Array;
}

export interface HighsRequest {
  program: ProgramData;
  /** With `first`, any feasible values will do. With `best`, HiGHS asks for our best set now and then. */
  wants: 'first' | 'best';
}

/** `effort` is a guess at seconds, from counted steps. It is on the low side, and the same on every run. */
export type HighsReply =
  | { kind: 'bound'; bound: number }
  /** The whole variables that are above 0. */
  | { kind: 'set'; columns: Int32Array }
  | { kind: 'asks'; effort: number }
  | { kind: 'done'; status: 'optimal' | 'infeasible' | 'stopped'; bound: number; effort: number }
  | { kind: 'failed'; message: string };

/** A request, or the answer to `asks`. */
export type HighsMessage = HighsRequest | Float64Array | undefined;

export interface HighsThreadData {
  script: string;
  end: MailboxEnd;
}

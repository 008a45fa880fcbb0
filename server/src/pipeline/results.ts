import type { Change } from '../answer/change';
import type { AnswerDetails } from '../answer/details';
import type { Evaluation } from '../answer/evaluate';
import type { Diagnostic, Fix, Span } from '../base/diagnostic';
import type { Owners } from '../engine/transport/allocation';
import type { Overrides } from '../model/options';
import type { Sweep } from '../model/sweep';
import type { Answer } from '../solver/answer';
import type { Proof } from '../solver/session';
import type { Sense } from '../syntax/tree';
import type { PropertyName } from '../theory/claims';
import type { FailedPremise } from '../theory/facts';
import type { RatioTable } from '../theory/ratio';
import type { Finding } from '../theory/verdict';

/** What checking and running give. It is all plain data, so that it can cross between threads. */

export interface AssumptionResult {
  name: string;
  property: PropertyName;
  gamma?: number;
  formula?: string;
  ratios?: number[][];
  verdict: Finding['verdict'];
  witness?: { A: string[]; B: string[] };
  /** Where the verdict is from other values than the file's own. */
  set?: Record<string, number>;
  /** A corner of a local ratio, for its hover. */
  table?: RatioTable;
  /** Where the property is written. */
  start: number;
}

export interface TheoremBound {
  theorem: string;
  ratio: number;
  derivation: string;
  limit?: number;
}

export interface GuaranteeResult {
  /** Under `minimize`, a ratio is of the optimum to the value. */
  sense: Sense;
  /** The best first. Empty where there is no guarantee. */
  bounds: TheoremBound[];
  /** Whether the best figure holds for the mean over random draws, and not for every run. */
  isOnAverage: boolean;
  /** The unproven claims that the bounds rest on. */
  assumed: string[];
  /** Steps and their γ_i, thinned where there are many. */
  schedule: [step: number, gamma: number][];
  /** Every γ_i, where the figure is made of them alone and they are not too many. */
  gammas?: number[];
  /** The ratio that they are from, where it is not one number. */
  table?: RatioTable;
  /** The figure that measuring the function would give, where that is better, and the line that does it. */
  measuring?: { ratio: number; fix: Fix; span: Span };
  conditional: { picks: number; ratio: number }[];
  /** The rules that were used, from the built-ins up. */
  chain: { expression: string; rule: string }[];
  /** Why there is no guarantee. */
  failedPremise?: FailedPremise;
  /** The share of the value, before its cost, that distorted greedy keeps. */
  distortedShare?: number;
}

/** A warning about data that a problem rests on. */
export interface ProblemWarning {
  code: string;
  /** With its hint. */
  message: string;
  line: number;
}

export interface ProblemSummary {
  index: number;
  name: string | undefined;
  sense: Sense;
  objective: string;
  ground: string;
  n: number;
  k: number;
  /** The least number of picks that the problem asks for outright. */
  leastSize: number;
  /** Set where there is no answer: no set meets the constraints, or none was found. */
  failure?: 'infeasible' | 'unknown';
  /** Why. It joins the file's diagnostics once every entry of a sweep is known. */
  error?: Diagnostic;
  sweep?: Sweep;
  /** The names that have other values than the file's own. */
  set?: Record<string, number>;
  /** The constraints, a phrase each. */
  conditions: string[];
  /** Sets are ruled out that leave a target out of reach, or without room. */
  mustServeAll?: boolean;

  algorithm: string;
  /** For a warm start: the factor, and the steps spent on it. */
  warm?: { anchor: string; steps: number };
  guarantee: GuaranteeResult;
  warnings: ProblemWarning[];
}

/** A set that a search found, and what it achieves. */
export interface Choice extends Evaluation {
  optimal: boolean;
}

/** Today's plan, beside the answer. */
export interface Baseline extends Evaluation, Change {
  /** Null where targets go whole, and it is not known whether they can. */
  feasible: boolean | null;
  /** Comparisons as they are written, and options by their names. */
  broken: string[];
  /** Of its own search, where targets go whole. */
  status?: Answer['status'];
}

/** The best answer with the opposite decision on one item. */
export interface Why {
  id: string;
  name: string;
  /** In the answer. */
  picked: boolean;
  status: Answer['status'];
  /** Left out where there is none. */
  other?: Choice;
  /** How much worse that is. */
  loss: number | null;
  /** The option that said otherwise of this item. */
  overrides?: 'include' | 'exclude';
  /** Where it is infeasible: the constraints that rule it out, and how. */
  clash?: { texts: string[]; detail?: string };
}

export interface Outcome extends Choice {
  sense: Sense;
  seed: number;
  /** How many of the first picks are there by `include`. */
  included: number;
  gains: number[];
  /** The value after each pick, from the empty set on. It is NaN where it is infinite, as are the gains beside it. */
  values: number[];
  dummies: number;
  /** Picks that can be dropped together with no loss. */
  idle: string[];
  /** Why there are fewer than k picks. */
  whyFewer?: 'dummies' | 'no-room' | 'no-gain';
  /** After RandomizedGreedy: plain greedy's answer, if it is better. */
  greedy?: Choice;
  /** Plain greedy would have taken long, and was not run. */
  offersGreedy?: boolean;
  /** Where they were asked for. Each `optimal` is among the sets that differ enough from those before. */
  alternatives?: Choice[];
  baseline?: Baseline;
  why?: Why[];
  /** Where targets go whole: the assignment, from which a later question can start. */
  owners?: Owners;
  /** Where neighbours are approximate: the share of the true ones that were found. */
  recall?: number;
  trials: { count: number; mean: number; min: number; max: number; values: number[] };
  /** Each is null under the other sense. */
  upperBound: number | null;
  lowerBound: number | null;
  certified: number | null;
  /** Why a solve ended. */
  ending?: 'proven' | 'settled' | 'time-limit' | 'cancelled';
  proof?: Proof;
  /** The time limit came before the first greedy start had ended. */
  ranOver?: boolean;
  highsFailure?: string;
  seconds: number;
}

/** What random sets of the answer's size get, on the scale of its standing. */
export interface Chance {
  sets: number;
  mean: number;
  best: number;
}

/** How far a solve has got. Either number may be infinite. */
export interface Closing {
  sense: Sense;
  value: number;
  bound: number;
}

export interface ProblemResult extends ProblemSummary {
  outcome?: Outcome;
  details?: AnswerDetails & { chance?: Chance };
}

export interface FileResult {
  diagnostics: Diagnostic[];
  assumptions: AssumptionResult[];
  problems: ProblemResult[];
  /** Of all the file's named problems, whether they were asked for or not. Left out unless all of it parses. */
  problemNames?: string[];
  /** How it was run, and when, so that it can be repeated. */
  call?: { overrides: Overrides; timeLimit?: number; time: number };
  /** The data files that were asked for, and their stamps when they were read. */
  inputs: { file: string; stamp: string }[];
}

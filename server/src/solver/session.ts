import { unlessFault } from '../base/diagnostic';
import { lazy } from '../base/lazy';
import { workDone } from '../base/work';
import { withAllowance } from '../engine/rounding';
import type { Method } from '../theory/method';
import { Certificate } from './bounds/certificate';
import { meetingGreedy } from './greedy/meet-first';
import { runTrials } from './greedy/trials';
import { Incumbent } from './incumbent';
import type { OwnSearch } from './own-search';
import type { Instance } from './problem';
import { isCostly, wholeTransportOf } from './problem';
import { facilityModelOf } from './proofs/facility-model';
import type { HighsThread } from './proofs/highs';
import { bottleneckOf } from './search/bottleneck-search';
import { assignedWhole } from './whole';

/** What showed that nothing is better. */
export type Proof = 'bound' | 'enumeration' | 'branch-and-bound' | 'bisection' | 'highs';

/** What a method says after a step. Even without `isOptimal`, the bounds that it has given may prove the set. */
export interface Claim {
  by: Proof;
  about: Incumbent;
  /** No feasible set is better or, where the incumbent is empty, there is none. */
  isOptimal: boolean;
}

export interface ProofMethod {
  /** Asked when its turn comes, so the answer may depend on what earlier methods have found. */
  accepts(session: Session): boolean;
  /** Its steps are counted, never timed, so that a solve repeats. It is not resumed once a claim is admitted. */
  prove(session: Session): Iterable<Claim>;
}

/** A claim is held to be wrong if a set beats it by more than this share. */
const LEAST_REFUTATION = 1e-6;

/** What the methods of one solve share, and the gate that all their claims pass. */
export class Session {
  readonly own: Incumbent;
  /** What HiGHS has found or been given. It is the same on every run, where `own` depends on when the search stops. */
  shared: Incumbent | undefined;
  /** Once a method has started it, it goes on beside the others. */
  search: OwnSearch | undefined;
  /** It has been offered every set that might beat it. Where targets go whole, some of those may still be open. */
  exhausted: Incumbent | undefined;
  readonly certificate: Certificate;
  /** The greedy starts that ran to their end. */
  readonly completed: Method[] = [];
  greedyWork = 0;
  upperBound = Number.POSITIVE_INFINITY;
  admitted: Claim | undefined;
  highsFailure: string | undefined;

  constructor(
    readonly instance: Instance,
    readonly seed: number,
    readonly highs: HighsThread,
    private readonly onProgress?: (value: number, bound: number) => void,
  ) {
    this.own = new Incumbent(instance);
    this.certificate = new Certificate(instance);
  }

  /** Where there is one, branch and bound applies. */
  readonly model = lazy(() => facilityModelOf(this.instance));

  get best(): Incumbent {
    const { own, shared } = this;
    return shared && (this.admitted?.about === shared || shared.value >= own.value) ? shared : own;
  }

  start(method: Method, firstTrial = 0, endTrial = 1): void {
    const { instance, certificate } = this;
    const before = workDone();
    for (let trial = firstTrial; trial < endTrial; trial++) {
      const { best } = runTrials(instance, method, this.seed, [trial, trial + 1], (state) =>
        certificate.observe(state),
      );
      certificate.noteRun(method, best, this.own.offer(best.selected));
      const grown = wholeTransportOf(instance) && !this.own.selected ? assignedWhole(instance, best.selected) : {};
      if (grown.selected) this.own.offer(grown.selected, grown.owners);
    }
    if (firstTrial > 0) return;
    this.greedyWork = workDone() - before;
    this.completed.push(method);
    this.takeStock();
  }

  startNear(set: readonly number[]): void {
    const { instance } = this;
    if (isCostly(instance) || bottleneckOf(instance)) return;
    const selection = instance.region.start();
    for (const item of set) if (selection.fits(item)) selection.add(item);
    // The objective may have no value on the way.
    unlessFault(() => this.own.offer(meetingGreedy(instance, undefined, selection.items).selected));
  }

  /** For a method that has offered the incumbent every set that might beat it. */
  exhaust(by: Proof, about: Incumbent): Claim {
    const isOptimal = about.openSets.length === 0;
    this.exhausted = about;
    if (!isOptimal) this.certificate.tighten(this.instance.objective, withAllowance(about.ceiling));
    return { by, about, isOptimal };
  }

  /** Holds the claim against the best set that we have. Returns whether the problem is now proven. */
  admit(claim: Claim): boolean {
    this.takeStock();
    const { value } = claim.about;
    const isBeaten = this.best.value > (Number.isFinite(value) ? value + LEAST_REFUTATION * Math.abs(value) : value);
    if (!isBeaten && (claim.isOptimal || this.certificate.proves(value))) this.admitted ??= claim;
    return this.admitted !== undefined;
  }

  /** Whether HiGHS has ruled out a set that we hold. */
  testHighs(): boolean {
    const { certificate } = this;
    certificate.testClaim(this.best.value);
    if (certificate.isClaimRefuted) this.highsFailure = 'it ruled out a set that meets every constraint';
    return certificate.isClaimRefuted;
  }

  private takeStock(): void {
    this.testHighs();
    this.upperBound = this.certificate.upperBound;
    const sign = this.instance.sense === 'maximize' ? 1 : -1;
    this.onProgress?.(sign * this.best.value, sign * this.upperBound);
  }
}

import type { Constraint } from '../../engine/constraints/constraint';
import { withinReach } from '../../engine/constraints/reach';
import { Separation } from '../../engine/constraints/separation';
import { constantNode, soleTerm, valueOn } from '../../engine/objective';
import { LAST_DIGITS } from '../../engine/rounding';
import type { Incumbent } from '../incumbent';
import type { Instance } from '../problem';
import { LocalSearchState } from './moves';
import { tabu } from './strategies';

const FIRST_STRIDE = 0.04;
const SHORTEST_STRIDE = 0.002;

/** The constraint that a set has this largest or least distance, or a better one. */
export type Threshold = (distance: number) => Constraint;

/** Where the objective is a multiple of `max_distance` to be lowered, or of `min_distance` to be raised. */
export function bottleneckOf({
  objective,
  n,
}: Instance): { sign: 1 | -1; threshold: Threshold; distanceOf(set: readonly number[]): number } | undefined {
  const { node, structure, factor = 0 } = soleTerm(objective, n) ?? {};
  if (!node || factor <= 0 || !structure || !('distances' in structure)) return undefined;
  const distanceOf = (set: readonly number[]): number => Math.abs(valueOn(node, n, set));
  return structure.kind === 'radius'
    ? { sign: -1, distanceOf, threshold: (radius) => withinReach(structure.distances, radius) }
    : { sign: 1, distanceOf, threshold: (least) => new Separation(structure.distances, least, structure.included) };
}

/**
 * Most moves leave a largest or least distance as it is, so its gains lead nowhere. This search asks instead for any
 * set that beats the best by a margin, and counts the targets or pairs that stand in the way.
 */
export class BottleneckSearch {
  episodes = 0;
  private stride = FIRST_STRIDE;
  private episode: Generator<void> | undefined;
  private stuck: { state: LocalSearchState; distance: number } | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly incumbent: Incumbent,
    private readonly random: () => number,
    private readonly bottleneck: NonNullable<ReturnType<typeof bottleneckOf>>,
  ) {}

  move(): void {
    this.episode ??= this.runEpisode();
    if (!this.episode.next().done) return;
    this.episode = undefined;
    this.episodes++;
  }

  /** Each set is offered as it is found. */
  report(): void {}

  private *runEpisode(): Generator<void> {
    const { instance, incumbent, bottleneck } = this;
    const { selected = instance.region.included } = incumbent;
    const margin = this.stride < SHORTEST_STRIDE ? LAST_DIGITS : this.stride;
    const reached = bottleneck.distanceOf(selected);
    const distance = reached * (1 + bottleneck.sign * margin) + bottleneck.sign * Number.MIN_VALUE;
    const goals = incumbent.selected ? [bottleneck.threshold(distance)] : [];
    // The weights that the last try has learnt still serve.
    const isResumed = this.stuck?.distance === distance;
    const state =
      this.stuck && isResumed
        ? this.stuck.state
        : new LocalSearchState({ ...instance, objective: constantNode(0) }, this.random, goals);
    if (!isResumed) state.goTo(selected);
    state.fill();
    const moves = (200 + 10 * instance.region.freePicks) * (margin === LAST_DIGITS ? 5 : 1);
    const makeMove = tabu(state, moves, () => []);
    for (let move = 0; move < moves; move++) {
      if (state.isFeasible) {
        this.stuck = undefined;
        incumbent.offer(state.selection.items);
        return;
      }
      yield;
      state.beginMove();
      makeMove(move);
    }
    this.stuck = { state, distance };
    this.stride /= 3;
  }
}

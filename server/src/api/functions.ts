import { inspect } from 'node:util';
import { shortened } from '../base/wording';
import { Outgrown } from '../jobs/headroom';
import { type Batch, type Evaluated, setIn } from '../model/given';
import type { SetFunction } from './declarations';
import { MILLISECONDS_PER_TURN, nextTurn } from './turns';

type Failure = NonNullable<Evaluated['failure']>;
type Outcome = number | Failure;

const LONGEST_REASON = 300;

const described = (value: unknown): string => inspect(value, { depth: 0, breakLength: Number.POSITIVE_INFINITY });

const returned = (value: unknown): Outcome =>
  Number.isFinite(value)
    ? (value as number)
    : { code: 'not-finite', verb: `returned ${shortened(described(value))}, which is not a finite number,` };

function thrown(error: unknown): Failure {
  const { message } = Object(error);
  const reason = typeof message === 'string' ? message : typeof error === 'string' ? error : described(error);
  return { code: 'function-failed', verb: 'threw an error', reason: shortened(reason, LONGEST_REASON) };
}

const keyOf = (name: string, ids: string[]): string => JSON.stringify([name, ids]);

/** Calls the caller's functions, on the caller's thread. The job remembers their values. */
export class GivenFunctions {
  evaluations = 0;
  private readonly functions: Map<string, SetFunction>;
  /** What a first try on this thread has asked for. If the job moves to a worker, it asks for the same again. */
  private readonly early = new Map<string, Outcome | Promise<Outcome>>();
  private hasEnded = false;

  constructor(
    functions: [string, SetFunction][],
    private readonly signal: AbortSignal | undefined,
  ) {
    this.functions = new Map(functions);
  }

  /** For a job on this thread, which cannot wait for a promise. */
  evaluateNow(name: string, batch: Batch, until: number): Evaluated {
    const values: number[] = [];
    for (const added of batch.added) {
      const ids = setIn(batch, added);
      const [key, outcome] = [keyOf(name, ids), this.call(name, ids)];
      this.early.set(key, outcome);
      if (outcome instanceof Promise) throw new Outgrown();
      if (typeof outcome !== 'number') return { values, failure: outcome };
      values.push(outcome);
      if (this.signal?.aborted || performance.now() > until) throw new Outgrown();
    }
    return { values };
  }

  /** For a worker: as many as fit in one turn. */
  async evaluate(name: string, batch: Batch): Promise<Evaluated> {
    await nextTurn();
    const [values, end]: [number[], number] = [[], performance.now() + MILLISECONDS_PER_TURN];
    for (const added of batch.added) {
      if (this.hasEnded || this.signal?.aborted) break;
      const ids = setIn(batch, added);
      const pending = this.takeEarly(name, ids) ?? this.call(name, ids);
      const outcome = pending instanceof Promise ? await pending : pending;
      if (typeof outcome !== 'number') return { values, failure: outcome };
      values.push(outcome);
      if (performance.now() > end) break;
    }
    return { values };
  }

  /** No function is called after this. */
  end(): void {
    this.hasEnded = true;
  }

  private takeEarly(name: string, ids: string[]): Outcome | Promise<Outcome> | undefined {
    if (this.early.size === 0) return undefined;
    const key = keyOf(name, ids);
    const outcome = this.early.get(key);
    this.early.delete(key);
    return outcome;
  }

  private call(name: string, ids: string[]): Outcome | Promise<Outcome> {
    this.evaluations++;
    try {
      const value = (this.functions.get(name) as SetFunction).value(ids);
      const isPromised = typeof value === 'object' && typeof value?.then === 'function';
      return isPromised ? Promise.resolve(value).then(returned, thrown) : returned(value);
    } catch (error) {
      return thrown(error);
    }
  }
}

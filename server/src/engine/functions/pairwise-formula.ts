import { lazy } from '../../base/lazy';
import { countWork } from '../../base/work';
import { ExactSum } from '../exact-sum';
import type { Matrix } from '../matrices/matrix';
import { zeroIfCancelled } from '../rounding';
import type { Form, Prefixes } from '../set-function';

/** The three sums of a form along a list of items, over the entries or over their absolute values. */
class FormSums {
  private readonly across = new ExactSum();
  /** For each step, the entries between its item and the earlier ones. */
  private readonly incoming: Float64Array;
  private outside = 0;
  private pairs = 0;
  private diagonal = 0;

  constructor(
    private readonly form: Form,
    steps: number,
  ) {
    this.incoming = new Float64Array(steps);
  }

  /** An entry between the items of two steps. `other` is −1 for an item that is not in the list. */
  take(step: number, other: number, entry: number): void {
    if (other < 0) this.outside += entry;
    else if (other === step) this.diagonal += entry;
    else if (other > step) {
      if (this.form.across) this.across.add(-this.incoming[other]);
      this.incoming[other] += entry;
      if (this.form.across) this.across.add(this.incoming[other]);
    }
  }

  /** Ends a step, and gives the sum after it. */
  close(step: number, { across, pair, diagonal }: Form): number {
    this.pairs += this.incoming[step];
    if (across) this.across.add(-this.incoming[step]);
    return (across && this.outside + this.across.value) + pair * this.pairs + diagonal * this.diagonal;
  }
}

export function formulaOf(matrix: Matrix, form: Form): (order: readonly number[]) => Prefixes {
  const absolute: Form = { ...form, pair: Math.abs(form.pair), diagonal: Math.abs(form.diagonal) };
  const stepsOfItems = lazy(() => new Int32Array(matrix.rows).fill(-1));
  return (order) => {
    const [values, magnitudes] = [new Float64Array(order.length + 1), new Float64Array(order.length + 1)];
    const [signed, unsigned] = [new FormSums(form, order.length), new FormSums(form, order.length)];
    const take = (step: number, other: number, entry: number): void => {
      signed.take(step, other, entry);
      unsigned.take(step, other, Math.abs(entry));
    };
    const stepOf = stepsOfItems();
    try {
      for (const [step, item] of order.entries()) stepOf[item] = step;
      order.forEach((item, step) => {
        if (form.across || matrix.isSparse) {
          const { values: entries, indices } = matrix.row(item);
          for (let at = 0; at < entries.length; at++) take(step, stepOf[indices ? indices[at] : at], entries[at]);
          countWork(3 * entries.length + 100);
        } else {
          for (let later = step + 1; later < order.length; later++) take(step, later, matrix.entry(item, order[later]));
          countWork(10 * (order.length - step));
        }
        magnitudes[step + 1] = unsigned.close(step, absolute);
        values[step + 1] = zeroIfCancelled(signed.close(step, form), magnitudes[step + 1]);
      });
    } finally {
      for (const item of order) stepOf[item] = -1;
    }
    return { values, magnitudes };
  };
}

import { workDone } from '../../base/work';

/** Bounds may take this much work for nothing, and then this share of the work of the steps. */
const [FREE_WORK, WORK_SHARE] = [10_000_000, 0.1];
/** However costly, a bound is taken this many times along a run, and after 1, 4, 16, … steps. */
const LEAST_LOOKS = 8;

/** Calls `look`, which scans every gain, after enough steps to be useful, and not so many that it sets the pace. */
export class Pacing {
  private readonly began = workDone();
  private spent = 0;
  private isBehind = false;

  constructor(
    private readonly steps: number,
    private readonly look: () => void,
  ) {}

  after(done: number): void {
    const isDue = done % Math.ceil(this.steps / LEAST_LOOKS) === 0 || Math.log2(done) % 2 === 0;
    this.isBehind = true;
    if (isDue || this.spent <= FREE_WORK + WORK_SHARE * (workDone() - this.began - this.spent)) this.catchUp();
  }

  catchUp(): void {
    if (!this.isBehind) return;
    const before = workDone();
    this.look();
    this.spent += workDone() - before;
    this.isBehind = false;
  }
}

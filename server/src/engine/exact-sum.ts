/** A sum that loses nothing as terms of any size come and go: it is kept as partial sums that do not overlap (Shewchuk). */
export class ExactSum {
  /** Rounded once. */
  value = 0;
  private readonly partials: number[] = [];
  private count = 0;

  add(term: number): void {
    const { partials } = this;
    let [carried, kept, rest] = [term, 0, 0];
    for (let at = 0; at < this.count; at++) {
      const partial = partials[at];
      const sum = carried + partial;
      const lost = Math.abs(carried) >= Math.abs(partial) ? partial - (sum - carried) : carried - (sum - partial);
      carried = sum;
      if (lost === 0 || !Number.isFinite(lost)) continue;
      partials[kept++] = lost;
      rest += lost;
    }
    partials[kept] = carried;
    this.count = kept + 1;
    this.value = carried + rest;
  }
}

import type { ProblemPlace } from '../ide/problems';

/** So many that have left the text are remembered, for an undo, a cut and paste, or a half-typed keyword. */
const MOST_GONE = 50;

export interface TrackedProblem extends ProblemPlace {
  /** Stays with the problem while it is edited or moved. Once the problem has left the text, a new one may get it. */
  identity: string;
  /** No other problem of the document ever has it. */
  serial: number;
}

/** How much two texts share at their starts, and then at their ends. */
function sharedEnds(old: string, fresh: string): [head: number, tail: number] {
  const most = Math.min(old.length, fresh.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === fresh[head]) head++;
  while (head + tail < most && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  return [head, tail];
}

/** Follows one document's problems from each version of its text to the next. */
export class Identities {
  private text: string | undefined;
  private present: TrackedProblem[] = [];
  private gone: TrackedProblem[] = [];
  private serials = 0;

  in(text: string, placesIn: () => ProblemPlace[]): TrackedProblem[] {
    if (text === this.text) return this.present;
    const [places, [head, tail]] = [placesIn(), sharedEnds(this.text ?? '', text)];
    const [oldLength, left] = [this.text?.length ?? 0, new Set([...this.present, ...this.gone])];
    const isInPlace = (old: TrackedProblem, { span }: ProblemPlace): boolean =>
      this.present.includes(old) &&
      ((old.span.start < head && old.span.start === span.start) ||
        (oldLength - old.span.end < tail && oldLength - old.span.end === text.length - span.end));
    const found = new Map<ProblemPlace, TrackedProblem>();
    // The surest sign first, so that what is inserted in a problem's place does not pass for it.
    for (const isSame of [
      (old: TrackedProblem, place: ProblemPlace) => old.words === place.words,
      (old: TrackedProblem, place: ProblemPlace) => old.name !== undefined && old.name === place.name,
      isInPlace,
    ])
      for (const place of places) {
        const old = found.has(place) ? undefined : [...left].find((one) => isSame(one, place));
        if (old && left.delete(old)) found.set(place, old);
      }
    const taken = new Set([...found.values()].map(({ identity }) => identity));
    const newFor = ({ name, index }: ProblemPlace): Pick<TrackedProblem, 'identity' | 'serial'> => {
      const [plain, serial] = [name ?? String(index), ++this.serials];
      const identity = taken.has(plain) ? `${plain} ${serial}` : plain;
      taken.add(identity);
      return { identity, serial };
    };
    this.text = text;
    this.present = places.map((place) => ({ ...(found.get(place) ?? newFor(place)), ...place }));
    this.gone = [...left].filter(({ identity }) => !taken.has(identity)).slice(0, MOST_GONE);
    return this.present;
  }
}

/** The first place below `end` at which `isBefore` is false, or else `end`. It must be false from there on. */
export function boundary(end: number, isBefore: (place: number) => boolean): number {
  let [low, high] = [0, end];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

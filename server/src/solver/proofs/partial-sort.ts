/** Puts the `count` least costs first and in order, with their items. Ties go to the earlier item. */
export function sortLeast(costs: Float64Array, items: Int32Array, length: number, count: number): void {
  const swap = (a: number, b: number): void => {
    const cost = costs[a];
    const item = items[a];
    costs[a] = costs[b];
    items[a] = items[b];
    costs[b] = cost;
    items[b] = item;
  };
  const ranges = [0, length - 1];
  while (ranges.length > 0) {
    const to = ranges.pop() as number;
    const from = ranges.pop() as number;
    if (from >= to || from >= count) continue;
    // Not the middle, which on a line or a grid is often the nearest of all.
    const pivot = from + (((to - from) * 0.382) | 0);
    const cost = costs[pivot];
    const item = items[pivot];
    let left = from;
    let right = to;
    while (left <= right) {
      while (costs[left] < cost || (costs[left] === cost && items[left] < item)) left++;
      while (costs[right] > cost || (costs[right] === cost && items[right] > item)) right--;
      if (left <= right) swap(left++, right--);
    }
    ranges.push(from, right, left, to);
  }
}

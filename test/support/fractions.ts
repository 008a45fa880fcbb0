// Exact arithmetic on doubles, as pairs of BigInts with a positive denominator.

export function exactly(number) {
  let [scaled, denominator] = [number, 1n];
  for (; !Number.isInteger(scaled); denominator *= 2n) scaled *= 2;
  return [BigInt(scaled), denominator];
}

export const [ZERO, ONE] = [exactly(0), exactly(1)];

export function plus([a, b], [c, d]) {
  if (b % d === 0n) return [a + c * (b / d), b];
  return d % b === 0n ? [a * (d / b) + c, d] : [a * d + c * b, b * d];
}

export const minus = (x, [c, d]) => plus(x, [-c, d]);
export const times = ([a, b], [c, d]) => [a * c, b * d];
export const over = ([a, b], [c, d]) => (c < 0n ? [-a * d, -b * c] : [a * d, b * c]);
export const total = (terms) => terms.reduce(plus, ZERO);
export const signOf = ([a]) => Number(a > 0n) - Number(a < 0n);
export const least = (x, y) => (signOf(minus(x, y)) < 0 ? x : y);
export const most = (x, y) => (signOf(minus(x, y)) > 0 ? x : y);

export function rounded([a, b]) {
  const shift = 4 * (20 + b.toString(16).length - a.toString(16).length);
  const quotient = shift > 0 ? (a << BigInt(shift)) / b : a / (b << BigInt(-shift));
  return Number(quotient) * 2 ** (-shift / 2) * 2 ** (-shift / 2);
}

/** By expansion along the first row, which divides nothing. */
export function determinant(matrix) {
  const known = new Map();
  const minor = (columns) => {
    if (columns.length === 0) return ONE;
    const [row, key] = [matrix[matrix.length - columns.length], columns.join()];
    const term = (column, at) => times(times(exactly((-1) ** at), row[column]), minor(columns.toSpliced(at, 1)));
    if (!known.has(key)) known.set(key, total(columns.map(term)));
    return known.get(key);
  };
  return minor([...matrix.keys()]);
}

export const short = (value: number): string =>
  value.toLocaleString('en-US', {
    maximumSignificantDigits: 6,
    notation: Math.abs(value) >= 1e5 ? 'compact' : 'standard',
  });

// Runs a hand-written model in native HiGHS. PEER_PYTHON names a Python with highspy and NumPy.
import { fileURLToPath } from 'node:url';
import { timed } from './measure.mjs';

export function runPeer(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const { stdout, stderr, status, seconds } = timed(process.env.PEER_PYTHON ?? 'python3', ['-B', path, ...args]);
  if (status !== 0) throw new Error(`${script} failed: ${stderr}`);
  return { ...JSON.parse(stdout), seconds };
}

/** For a peer's result, or one of `wsm`. */
export function resultText({ value, optimal, upperBound, lowerBound, bound = upperBound ?? lowerBound, seconds }) {
  const gap = `gap ${(100 * Math.abs(bound / value - 1)).toFixed(2)}%`;
  const shown = value?.toLocaleString('en-US', { maximumSignificantDigits: 8 });
  return `${value === null ? 'none' : `${shown}, ${optimal ? 'proven' : gap}`}, ${seconds.toFixed(1)} s`;
}

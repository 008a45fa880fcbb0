// The Python that runs the peers. PEER_PYTHON names one that already has them.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { folder } from './measure.mjs';

function installPeers() {
  execFileSync('python3', ['-m', 'venv', join(folder, 'peers')]);
  const installed = join(folder, 'peers', 'bin', 'python');
  execFileSync(installed, ['-m', 'pip', 'install', '--quiet', 'apricot-select', 'submodlib-py', 'faiss-cpu'], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return installed;
}

export const python = process.env.PEER_PYTHON ?? installPeers();

// Nothing may hold the peers' BLAS to an older kernel or to fewer threads.
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(OPENBLAS|OMP|MKL)_/.test(name)),
);

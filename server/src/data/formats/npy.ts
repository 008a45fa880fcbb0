import { LIMITS } from '../../base/limits';
import { type Format, NPY_START, startsWith } from './format';
import { readNpy } from './npy-array';

export const npy: Format = {
  recognises: ({ bytes }) => startsWith(bytes, NPY_START),
  read: ({ bytes, name }) => readNpy(bytes, name),
  sizeLimit: { extension: /\.npy$/i, bytes: LIMITS.arrayBytes },
};

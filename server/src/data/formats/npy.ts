import { LIMITS } from '../../base/limits';
import { type Format, startsWith } from './format';
import { readNpy } from './npy-array';

export const npy: Format = {
  recognises: ({ bytes }) => startsWith(bytes, '\x93NUMPY'),
  read: ({ bytes, name }) => readNpy(bytes, name),
  sizeLimit: { extension: /\.npy$/i, bytes: LIMITS.arrayBytes },
};

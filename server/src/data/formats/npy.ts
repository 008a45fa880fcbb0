import { LIMITS } from '../../base/limits';
import { readNpy } from '../npy';
import { type Format, startsWith } from './format';

export const npy: Format = {
  recognises: ({ bytes }) => startsWith(bytes, '\x93NUMPY'),
  read: ({ bytes, name }) => readNpy(bytes, name),
  sizeLimit: { extension: /\.npy$/i, bytes: LIMITS.arrayBytes },
};

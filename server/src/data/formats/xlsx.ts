import { type Format, startsWith } from './format';

export const xlsx: Format = {
  recognises: ({ bytes, name }) => startsWith(bytes, 'PK\x03\x04') && !/\.(npz|zip)$/i.test(name),
  read: async (file, resume) => (await import('../workbook/workbook')).readWorkbook(file, resume),
};

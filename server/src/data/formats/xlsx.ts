import { type Format, startsWith, ZIP_START } from './format';

export const xlsx: Format = {
  recognises: ({ bytes, name }) => startsWith(bytes, ZIP_START) && !/\.(npz|zip)$/i.test(name),
  read: async (file, resume) => (await import('../workbook/workbook')).readWorkbook(file, resume),
};

import { defineMessage } from '../message.ts';

export const unreadableFile = defineMessage(
  'E100',
  'A file cannot be read',
  (path: string, reason: string, help?: string) => ({ message: `cannot read ${path}: ${reason}`, help }),
);

export const syntaxError = defineMessage(
  'E101',
  'A file cannot be parsed',
  (format: string, reason: string, help?: string) => ({ message: `this is not valid ${format}: ${reason}`, help }),
);

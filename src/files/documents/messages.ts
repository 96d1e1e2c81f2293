import { defineMessage } from '../../values/message.ts';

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

export const duplicateKey = defineMessage('E102', 'A key is given twice', (key: string) => ({
  message: `\`${key}\` is given twice`,
  help: 'remove one of the two, or join them',
}));

export const guessedEncoding = defineMessage('W103', 'A file is not UTF-8', () => ({
  message: 'this file is not UTF-8, so it is read as Windows-1252',
  help: 'check that this character is the one you meant, and save the file as UTF-8',
}));

export const escapedPath = defineMessage('W106', 'A Windows path whose backslashes are read as escapes', () => ({
  message: 'in "..." a backslash starts an escape, so this path holds a control character',
  help: "write it in single quotes, as 'C:\\temp', or with /",
}));

export const pastLimit = defineMessage(
  'E104',
  'A file is past a limit',
  (subject: string, limit: number, unit: string, help: string) => ({
    message: `${subject} is past the limit of ${String(limit).replace(/\B(?=(\d{3})+$)/g, ',')} ${unit}`,
    help,
  }),
);

export const severalDocuments = defineMessage('E105', 'A YAML file holds several documents', () => ({
  message: 'a second YAML document starts here',
  help: 'remove the `---`, or move what follows to a file of its own and name that as `parent`',
}));

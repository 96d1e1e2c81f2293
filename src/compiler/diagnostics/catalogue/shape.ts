import { defineMessage } from '../../../values/message.ts';

export const unknownKey = defineMessage('E110', 'An unknown key', (key: string, place: string, help: string) => ({
  message: `unknown key \`${key}\` in ${place}`,
  help,
}));

export const wrongKind = defineMessage(
  'E111',
  'A value of the wrong kind',
  (subject: string, wanted: string, found: string, help?: string) => ({
    message: `${subject} must be ${wanted}, but it is ${found}`,
    help,
  }),
);

export const missingKey = defineMessage('E112', 'A required key is missing', (key: string, place: string) => ({
  message: `${place} has no \`${key}\``,
  help: `add \`${key}\` to it`,
}));

export const unknownChoice = defineMessage(
  'E113',
  'A value that is none of the choices',
  (subject: string, found: string, choices: string[], near?: string) => ({
    message: `${subject} cannot be \`${found}\``,
    help: near ? `did you mean \`${near}\`?` : `write ${choices.length > 1 ? 'one of ' : ''}${choices.join(', ')}`,
  }),
);

export const outOfRange = defineMessage(
  'E114',
  'A number out of range',
  (subject: string, least: number, most: number) => ({
    message: `${subject} is out of range`,
    help: `write a number from ${least} to ${most}`,
  }),
);

export const unquotedPlaceholder = defineMessage(
  'E115',
  'A placeholder that YAML reads as a table',
  (name: string) => ({
    message: `YAML reads \`{${name}}\` as a table, not as a placeholder`,
    help: `put it in quotes: "{${name}}"`,
  }),
);

export const swallowedKey = defineMessage(
  'W116',
  'A top-level key that is inside another table',
  (key: string, table: string, help: string) => ({
    message: `\`${key}\` is an entry of \`${table}\` here, so it does not run`,
    help,
  }),
);

export const twoSpellings = defineMessage('E117', 'Two spellings of one key', (older: string, native: string) => ({
  message: `\`${older}\` and \`${native}\` give the same thing`,
  help: 'keep one of them',
}));

export const badTimestampFormat = defineMessage('E118', 'A Timestamp format that cannot be used', () => ({
  message: 'the `format` of a Timestamp must be text without braces',
  help: 'write it for strftime, such as "%Y-%m-%d"',
}));

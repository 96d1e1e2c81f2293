import { defineMessage } from '../../../values/message.ts';

export const ambiguousFormat = defineMessage('E801', 'A file that fits more than one format', (names: string[]) => ({
  message: `this file could be ${names.join(' or ')}`,
  help: `say which, as in --from ${names[0]}`,
}));

export const unknownKey = defineMessage(
  'E802',
  "An unknown key in another tool's file",
  (owner: string, key: string, near: string | undefined, known: readonly string[]) => ({
    message: `${owner} has no key \`${key}\``,
    help: near ? `did you mean \`${near}\`?` : `its keys are ${known.join(', ')}`,
  }),
);

export const missingKey = defineMessage(
  'E803',
  "A missing key in another tool's file",
  (owner: string, key: string) => ({
    message: `${owner} needs \`${key}\``,
    help: `add \`${key}\``,
  }),
);

export const wrongKind = defineMessage(
  'E804',
  "A value of the wrong kind in another tool's file",
  (what: string, wanted: string) => ({
    message: `${what} must be ${wanted}`,
    help: 'look at its indentation and brackets',
  }),
);

export const untranslatable = defineMessage(
  'E805',
  'A feature of another tool that cannot be translated',
  (tool: string, feature: string, wayRound: string) => ({
    message: `${tool}'s ${feature} cannot be translated`,
    help: wayRound,
  }),
);

export const untranslatableElsewhere = defineMessage(
  'W806',
  'Such a feature, in an entry point that is not being run',
  (tool: string, feature: string, wayRound: string) => ({
    message: `${tool}'s ${feature} cannot be translated, so the entry points that reach it refuse to run`,
    help: wayRound,
  }),
);

export const wholeCommand = defineMessage('W807', 'A template that is a whole command', () => ({
  message: 'this value is the whole command, so it is run as shell code',
  help: 'write the program out, and let values be only its arguments',
}));

export const malformed = defineMessage('E808', "A mistake in another tool's file", (message: string, help: string) => ({
  message,
  help,
}));

export const runsAsRoot = defineMessage('W850', 'A file for scenario-rs whose commands scc runs as root', () => ({
  message: 'scc runs these commands as root, and scenario-rs runs them as the login user',
  help: 'use --from scenario-rs for its meaning, or set `sudo` in [credentials] to true or false',
}));

export const differs = defineMessage(
  'W809',
  "Something in another tool's file that calls for care",
  (message: string, help: string) => ({ message, help }),
);

export const dyngleEditionMatters = defineMessage(
  'W830',
  'A Dyngle file that means something else to Dyngle 2',
  (whatSecondDoes: string) => ({
    message: `Dyngle 2 ${whatSecondDoes}, but this file is read as one for the Dyngle before it`,
    help: 'for Dyngle 2, add --from dyngle-2; to keep this meaning without a warning, add `values: {}` under `dyngle`',
  }),
);

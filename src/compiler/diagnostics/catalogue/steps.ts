import { defineMessage } from '../../../values/message.ts';

const quoted = (names: string[]): string => names.map((name) => `\`${name}\``).join(', ');

export const noAction = defineMessage('E220', 'A step that does nothing', () => ({
  message: 'this step has nothing to do',
  help: 'give it an action such as `local` or `remote`, or one of `task`, `sequence`, `steps` and `parallel`',
}));

export const conflictingKeys = defineMessage(
  'E221',
  'Keys that exclude each other',
  (first: string, second: string, help: string) => ({
    message: `\`${second}\` cannot be used together with \`${first}\``,
    help,
  }),
);

export const missingField = defineMessage('E222', 'A missing field', (owner: string, fields: string[]) => ({
  message: `\`${owner}\` needs ${fields.map((field) => `\`${field}\``).join(' or ')}`,
  help: `add \`${fields[0]}\``,
}));

export const idleOption = defineMessage(
  'E223',
  'An option that can have no effect',
  (option: string, needs: string) => ({
    message: `\`${option}\` has no effect here`,
    help: `it needs ${needs}`,
  }),
);

export const unknownReference = defineMessage(
  'E224',
  'An unknown task, sequence, provider, input or sibling',
  (what: string, name: string, near: string | undefined, known: string[]) => ({
    message: `there is no ${what} \`${name}\``,
    help: near
      ? `did you mean \`${near}\`?`
      : known.length > 0
        ? `choose from ${quoted(known.slice(0, 12))}`
        : 'none is declared',
  }),
);

export const wrongReference = defineMessage(
  'E225',
  'A task used as a sequence, or the reverse',
  (name: string, is: string, used: string) => ({
    message: `\`${name}\` is a ${is}, not a ${used}`,
    help: `use the key \`${is}\` instead`,
  }),
);

export const recursion = defineMessage('E226', 'A sequence or task that runs itself', (chain: string[]) => ({
  message: `\`${chain[0]}\` runs itself: ${chain.join(' -> ')}`,
  help: 'to repeat steps, use `for_each` or `retry`',
}));

export const cycle = defineMessage(
  'E227',
  'Steps or variables that wait for each other',
  (what: string, chain: string[]) => ({
    message: `these ${what} depend on each other: ${chain.join(' -> ')}`,
    help: 'remove one link of the chain',
  }),
);

export const missingInput = defineMessage(
  'E228',
  'A sequence called without one of its inputs',
  (sequence: string, input: string) => ({
    message: `the sequence \`${sequence}\` needs a value for \`${input}\``,
    help: `give it in \`with\`, or give the input a \`default\``,
  }),
);

export const badValue = defineMessage(
  'E229',
  'A value that its field cannot take',
  (message: string, help?: string) => ({
    message,
    help: help ?? 'correct the value',
  }),
);

export const badName = defineMessage(
  'E230',
  'A name that cannot be used',
  (what: string, name: string, allowed: string) => ({
    message: `\`${name}\` cannot be the name of ${what}`,
    help: `use ${allowed}, starting with a letter or _`,
  }),
);

export const duplicateName = defineMessage('E231', 'A name declared twice', (what: string, name: string) => ({
  message: `there is already ${what} \`${name}\``,
  help: 'rename one of them; `-` and `_` in a name are the same',
}));

export const badRegex = defineMessage('E232', 'A regular expression that cannot be read', (reason: string) => ({
  message: `this is not a valid regular expression: ${reason}`,
  help: 'patterns are written as in JavaScript; put a backslash before a character that is meant literally',
}));

export const holeForInterpreter = defineMessage('E233', 'A value in code for another language', (shell: string) => ({
  message: `a value cannot be put safely into code for \`${shell}\``,
  help: 'pass it in `env` or `stdin`; if the braces belong to the code, put a backslash before the `{`',
}));

export const tooManySteps = defineMessage('E234', 'Sequences that expand too far', (limit: string) => ({
  message: `with its sequences expanded, the scenario is past the limit of ${limit}`,
  help: 'repeat steps with `for_each`, not by calling sequences many times over',
}));

export const matrixTooLarge = defineMessage(
  'E235',
  'A matrix with too many combinations',
  (size: number, limit: number) => ({
    message: `this matrix has ${size} combinations, and the limit is ${limit}`,
    help: 'shorten its lists, or split it into several steps',
  }),
);

export const unused = defineMessage('W236', 'An unused task or private sequence', (what: string, name: string) => ({
  message: `the ${what} \`${name}\` is never used`,
  help: 'run it from a step, or remove it',
}));

export const nothingToRun = defineMessage('W237', 'A scenario with nothing to run', () => ({
  message: 'this file has no `steps` and no public sequence, so it can only be a parent or be imported',
  help: 'add `steps` to run it',
}));

export const writesLocally = defineMessage('W238', 'A local `write` that looks meant for a host', () => ({
  message: 'this file is written on the machine that runs the scenario, not on a host',
  help: 'set `remote` to true to write it on the host, or to false if this machine is meant',
}));

export const commandsInList = defineMessage('W239', 'A list that looks like several commands', () => ({
  message: "a list is one program and its arguments, so all of this is taken as the program's name",
  help: 'write several commands as text of several lines, or as a step each',
}));

export const commandWithoutUndo = defineMessage('W260', 'A command that a rollback cannot reverse', () => ({
  message: 'a rollback cannot reverse this command',
  help: 'give it `undo` steps, or set `read_only` to true if it changes nothing',
}));

export const unrecordableUndo = defineMessage(
  'W261',
  'An `undo` or a handler that a record cannot hold',
  (part: string, isHandler: boolean) => ({
    message: `a host's record cannot hold the ${part} in this ${isHandler ? 'handler' : '`undo`'}, so --undo will refuse a run that ran ${isHandler ? 'it' : 'this command'}`,
    help: 'a record holds remote commands and operations that need no local file',
  }),
);

export const unsendableRequest = defineMessage('W290', 'An HTTP request that cannot be sent', (fault: string) => ({
  message: `${fault}, so this step will fail`,
  help: 'a request is written as in "GET https://example.com:8443/health", and a header as in `X-Api-Key: value`',
}));

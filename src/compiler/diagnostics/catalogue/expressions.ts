import { defineMessage } from '../../../values/message.ts';

const didYouMean = (near: string | undefined): string | undefined => near && `did you mean \`${near}\`?`;

export const badExpression = defineMessage(
  'E401',
  'An expression that cannot be read',
  (fault: string, help?: string) => ({
    message: `this expression cannot be read: ${fault}`,
    help: help ?? 'expressions are written as in TypeScript, such as `count > 1 && mode === "fast"`',
  }),
);

export const impureExpression = defineMessage(
  'E402',
  'Something that an expression may not contain',
  (what: string, help?: string) => ({
    message: `an expression cannot contain ${what}`,
    help: help ?? 'an expression only computes a value; for anything more, run a command and `capture` its output',
  }),
);

export const unknownFunction = defineMessage('E403', 'An unknown function', (name: string, near?: string) => ({
  message: `there is no function \`${name}\``,
  help:
    didYouMean(near) ?? 'docs/expressions.md lists the functions; for anything else, `capture` the output of a command',
}));

export const unknownMethod = defineMessage('E404', 'An unknown method', (name: string, near?: string) => ({
  message: `there is no method \`${name}\``,
  help: didYouMean(near) ?? 'docs/expressions.md lists the methods of text, numbers and lists',
}));

export const mutatingMethod = defineMessage(
  'E405',
  'A method that changes a list',
  (name: string, instead: string) => ({
    message: `\`${name}\` would change a list, and values never change`,
    help: `write \`${instead}\`, and keep the result with a \`set\` step`,
  }),
);

export const badRegex = defineMessage('E406', 'A regular expression that is not valid', (fault: string) => ({
  message: `this regular expression is not valid: ${fault}`,
  help: 'put a backslash before a character that stands for itself, as in /\\(/; the flags are g, i, m, s, u and y',
}));

export const unknownBuiltin = defineMessage(
  'E407',
  'An unknown name after `scc.`',
  (name: string, known: readonly string[]) => ({
    message: `\`scc.${name}\` is not built in`,
    help: `the built-in names are ${known.join(', ')}`,
  }),
);

export const notACondition = defineMessage(
  'E420',
  'A condition that is not true or false',
  (source: string, found: string, help: string) => ({
    message: `a condition must be true or false, but \`${source}\` is ${found}`,
    help,
  }),
);

export const notANumber = defineMessage(
  'E421',
  'Arithmetic or `<` on what is not a number',
  (user: string, source: string, found: string, help: string) => ({
    message: `${user} takes numbers, but \`${source}\` is ${found}`,
    help,
  }),
);

export const neverEqual = defineMessage(
  'E422',
  'A comparison of values that are never equal',
  (left: string, right: string, help: string) => ({
    message: `this compares ${left} with ${right}, which are never equal`,
    help,
  }),
);

export const wrongType = defineMessage(
  'E423',
  'A value of the wrong type for its place',
  (wanted: string, source: string, found: string, help: string) => ({
    message: `${wanted} is needed here, but \`${source}\` is ${found}`,
    help,
  }),
);

export const unknownField = defineMessage(
  'E424',
  'A field that the value does not have',
  (source: string, found: string, name: string, help: string) => ({
    message: `\`${source}\` is ${found}, which has no field \`${name}\``,
    help,
  }),
);

export const misplacedMethod = defineMessage(
  'E425',
  'A method of another type',
  (source: string, found: string, name: string, help: string) => ({
    message: `\`${source}\` is ${found}, which has no method \`${name}\``,
    help,
  }),
);

export const wrongArguments = defineMessage(
  'E426',
  'A call with the wrong arguments',
  (name: string, signature: string) => ({
    message: `these are not the arguments that \`${name}\` takes`,
    help: `write ${signature}`,
  }),
);

export const unknownStatus = defineMessage('E427', 'A status that no step can have', (status: string) => ({
  message: `a step's status is never "${status}"`,
  help: 'it is "ok", "failed" or "skipped"',
}));

export const unknownSystem = defineMessage('W490', 'A name that `os` never has', (written: string, meant: string) => ({
  message: `\`os\` is never "${written}"`,
  help: `write "${meant}". It is this machine's system; a host's is \`facts.os\``,
}));

export const dashInName = defineMessage('E428', 'A name with a `-` in an expression', (written: string) => ({
  message: `\`${written}\` is read as a subtraction`,
  help: `in an expression, a \`-\` in a name is written \`_\`: \`${written.replaceAll('-', '_')}\``,
}));

export const tooCostly = defineMessage(
  'E429',
  'A value takes too much time or room to work out',
  (message: string, help: string) => ({ message, help }),
);

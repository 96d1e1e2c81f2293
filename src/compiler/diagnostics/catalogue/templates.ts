import { defineMessage } from '../../../values/message.ts';

export const unclosedExpression = defineMessage('E201', 'An expression that is not closed', () => ({
  message: 'this `${{` has no `}}`',
  help: 'close the expression, or write \\${{ to keep the text as it is',
}));

export const unknownModifier = defineMessage('E202', 'An unknown modifier', (name: string, near?: string) => ({
  message: `there is no modifier \`${name}\``,
  help: `${near ? `did you mean \`${near}\`? Otherwise` : 'if the braces are meant as text,'} put a backslash before the \`{\``,
}));

export const mixedExpression = defineMessage('E203', 'Text around a condition', (field: string) => ({
  message: `\`${field}\` takes one expression, but this mixes \`\${{ }}\` with text`,
  help: 'put all of it inside one ${{ }}, or leave the ${{ }} out',
}));

export const templateTooLarge = defineMessage(
  'E204',
  'A variable that expands too far',
  (name: string, limit: string) => ({
    message: `\`${name}\` expands to more than ${limit}`,
    help: 'it repeats other variables many times over; put large text in a file',
  }),
);

export const lookalikeHole = defineMessage(
  'W205',
  'Braces that look like a value and are not',
  (written: string, meant: string) => ({
    message: `\`${written}\` is not how a value is written here`,
    help: `write ${meant}; to keep the braces as text, put a backslash before the first`,
  }),
);

export const holeInExpression = defineMessage('W206', 'A placeholder inside an expression', (name: string) => ({
  message: `\`{${name}}\` is plain text inside an expression's quotes`,
  help: `use the variable itself: ${name.replaceAll('-', '_')}, with no quotes or braces`,
}));

export const holeAsOperand = defineMessage('E217', 'A placeholder used as an operand', (name: string) => ({
  message: `inside an expression, \`{${name}}\` is a table and no placeholder`,
  help: `leave out the braces: ${name}`,
}));

export const pathWithSpace = defineMessage('W207', 'A defined path with a space, spliced as code', (name: string) => ({
  message: `\`${name}\` looks like a path with a space, and the shell will split it there`,
  help: `put quotes around it: "{${name}}"`,
}));

export const splicedAsText = defineMessage('W208', 'A defined variable that some hosts replace', (name: string) => ({
  message: `some hosts have their own \`${name}\`, so here it is one word of text on every host, never shell code`,
  help: `write {words:${name}} to split it, or give the hosts' variable another name`,
}));

export const templateNotFound = defineMessage('E209', 'A missing template file', (path: string) => ({
  message: `there is no template file ${path}`,
  help: 'templates are read and checked when compiling; the path is relative to the file that names it',
}));

export const templateFromValue = defineMessage('E210', 'A template whose folder is not known when compiling', () => ({
  message: 'a template is checked when compiling, but this path starts with a value from the run',
  help: 'start it with a folder, as in "templates/{name}.conf", or give the input `choices`',
}));

export const ambiguousTemplate = defineMessage('E211', 'Two different template files of one name', (path: string) => ({
  message: `${path} is both beside the scenario and in the working directory, with different content`,
  help: 'remove one, or run from another folder',
}));

export const setOrSpliced = defineMessage('W212', 'A defined variable that a step may replace', (name: string) => ({
  message: `a step may set \`${name}\`, so here it is one word of text either way, never shell code`,
  help: `write {words:${name}} to split it, or have the step set another name`,
}));

export const dollarWithoutShell = defineMessage('E213', 'A `${name}` that no shell will read', (name: string) => ({
  message: `no shell reads this text, so \`\${${name}}\` would stay as it is`,
  help: `write {${name}}, without the \`$\`; to keep it as text, write $\\{${name}}`,
}));

export const unfilledHole = defineMessage(
  'W215',
  'A placeholder in a syntax that is not filled in',
  (written: string, meant?: string) => ({
    message: `\`${written}\` is not filled in here, so it stays as this very text`,
    help: `write ${meant ? `\${{ ${meant} }}` : 'an expression in ${{ }}: docs/from-ansible.md has the counterparts of filters'}\nif it is meant as text, write ${asText(written)}`,
  }),
);

export const jinjaStatement = defineMessage('W216', 'A Jinja statement', () => ({
  message: 'Jinja is not run here, so this stays as it is',
  help: 'use a `template` with `syntax: jinja`; or choose with ${{ test ? "this" : "that" }}, and repeat with ${{ list.map(item => `line ${item}`).join("\\n") }}\nif it is meant as text, start it with ${{ "{%" }}',
}));

export const faultyJinja = defineMessage(
  'E214',
  'A Jinja template that cannot be read',
  (fault: string, help: string) => ({
    message: fault,
    help: help || 'docs/templates.md#jinja lists what a template can hold',
  }),
);

export const neverDefined = defineMessage(
  'W218',
  'A name that a Jinja template tests, and nothing sets',
  (name: string) => ({
    message: `nothing sets \`${name}\` here, so the template always finds it undefined`,
    help: 'look at its spelling. If it may be left out, declare it as an input with `optional: true`',
  }),
);

export const unreadJinja = defineMessage('W219', 'A `.j2` file that is not read as Jinja', () => ({
  message: 'this looks like Jinja, but the file is read as an scc template, so it stays as it is',
  help: 'give the `write` a `syntax`: jinja, or scc to keep this text',
}));

/** A whole `{name}` in an expression's quotes would bring a warning of its own. */
const asText = (written: string): string =>
  /^\{\w/.test(written) ? `\${{ "{" }}${written.slice(1)}` : `\${{ ${JSON.stringify(written)} }}`;

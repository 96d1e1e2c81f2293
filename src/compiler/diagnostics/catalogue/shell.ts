import { defineMessage } from '../../../values/message.ts';

export const notAShellVariable = defineMessage(
  'E301',
  'A scenario variable written as a shell variable',
  (name: string) => ({
    message: `\`${name}\` is a scenario variable, and the shell has no variable of that name`,
    help: `write {${name}}, without the \`$\`; or give it to the shell with \`env\``,
  }),
);

export const holeInDelimiter = defineMessage('E302', "A value in a here-document's delimiter", () => ({
  message: "a value cannot be part of a here-document's delimiter",
  help: 'use a fixed word such as END; a value in the body is safe even if it holds that word',
}));

export const holeInParameterName = defineMessage('E303', "A value in a shell variable's name", () => ({
  message: "a value cannot be part of a shell variable's name",
  help: 'to read an environment variable whose name is computed, write "$(printenv {name})"',
}));

export const holeInBraceRange = defineMessage('E304', 'A value in a brace range', () => ({
  message: 'the shell expands a range in braces before it knows this value',
  help: 'write $(seq 1 {count}), or ${{ range(count) }} as a word of its own',
}));

export const wordsInQuotes = defineMessage('E305', '`words:` inside quotes', () => ({
  message: '`words:` gives several words, but inside quotes or a here-document there is only one text',
  help: 'move it outside the quotes, or remove `words:` to keep the text whole',
}));

export const wordsInOneWord = defineMessage('E306', '`words:` where the shell takes one word', () => ({
  message: '`words:` gives several words, but the shell takes exactly one here',
  help: 'remove `words:`; an assignment, a redirection, a pattern and a test each take the text whole',
}));

export const nulInCommand = defineMessage('E307', 'A NUL character in a command', () => ({
  message: 'a command cannot hold a NUL character',
  help: "let the shell make it, as in printf '\\0'; in the scenario file that backslash needs single quotes or doubling",
}));

export const nestedTooDeeply = defineMessage('E308', 'Shell code that is nested too deeply', (limit: number) => ({
  message: `this command nests substitutions more than ${limit} deep`,
  help: 'keep inner results in shell variables, or move the code to a `script` file',
}));

export const parsedAgain = defineMessage('W320', 'A value that a second shell parses again', (reader: string) => ({
  message: `\`${reader}\` parses this value again as shell code, so a space, quote or \`;\` in it takes effect`,
  help: reader.endsWith('sh -c')
    ? `pass it as an argument: ${reader} 'echo "$1"' sh {name}; or write {raw:name} if it is meant as code`
    : 'quote it for the second shell with $(printf %q {name}), or write {raw:name} if it is meant as code',
}));

export const semicolonHidesFailure = defineMessage('W321', 'A failure that `;` hides', (command: string) => ({
  message: `if ${command} fails, the rest of the line still runs and the step can succeed`,
  help: 'join the commands with `&&`, or set `errexit` to true; add `|| true` if the failure does not matter',
}));

export const pipeHidesFailure = defineMessage('W322', 'A failure that a pipe hides', (command: string) => ({
  message: `if ${command} fails, the step can still succeed: a pipeline has the status of its last command`,
  help: 'set `errexit` to true, which turns on pipefail; or to false if the failure does not matter',
}));

export const maybeShellVariable = defineMessage(
  'W323',
  'A shell variable named like a scenario variable',
  (name: string) => ({
    message: `\`${name}\` is a scenario variable; the shell has one of that name only if the code loaded earlier sets it`,
    help: `for the scenario's value write {${name}}, without the \`$\`; otherwise rename the scenario's variable`,
  }),
);

export const lostState = defineMessage('W324', 'A step that is only `cd` or `export`', (program: 'cd' | 'export') => ({
  message: `each step starts afresh, so this \`${program}\` does not reach the next one`,
  help: `give the steps that need it \`${program === 'cd' ? 'cwd' : 'env'}\`, or put them in this command, a line each`,
}));

const LACKING: Record<string, string | undefined> = {
  command: 'no command follows this',
  word: 'no file or word follows this',
  line: 'no line ends the here-document',
};

export const syntaxError = defineMessage('W325', 'A syntax error in a command', (token: string, lacks?: string) => {
  const fault =
    lacks === undefined ? 'the shell does not expect this' : (LACKING[lacks] ?? `no \`${lacks}\` follows this`);
  const usual = lacks ? 'complete it' : 'look for a missing `;`, command or closing word before it';
  return {
    message: `this command has a syntax error: ${fault} \`${token}\``,
    help:
      lacks === 'line'
        ? 'end it with a line that holds only that word, indented no further than the command'
        : `${usual}; if it is meant as text, quote it`,
  };
});

export const dataReadAsCode = defineMessage(
  'W326',
  'A defined variable that looks like data, and that the shell would read as code',
  (name: string, character: string) => ({
    message: `the text of \`${name}\` is spliced in as shell code, so its \`${character}\` does not arrive as it is written`,
    help: `write \${{ ${name.replaceAll('-', '_')} }} to pass it as text, or {raw:${name}} if it is meant as code`,
  }),
);

export const bashForm = defineMessage('W327', 'A form of bash in a command for another shell', (text: string) => ({
  message: `\`${text}\` is a form of bash, which dash and a plain sh do not have`,
  help: 'name bash as the shell, or write it in POSIX sh',
}));

export const jobLeftBehind = defineMessage('W328', 'A command with `ready` that ends in `&`', () => ({
  message: 'the `&` after this ends the command at once, so scc neither waits for the job nor stops it',
  help: 'remove the `&`, or put `wait` after it: a command that has become ready keeps running by itself',
}));

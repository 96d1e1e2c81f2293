// How a host is to start a piece of shell code. Both targets ask this.

const NAME = String.raw`\$\w|\$\{[A-Za-z_]\w*\}`;
const PIECE = String.raw`[\w@%+=:,./*~-]|${NAME}|'[ -&(-~]*'|"(?:[ !#%-[\]-_a-~]|${NAME})*"`;
const COMMAND = new RegExp(`^[a-z/.][\\w./-]*(?: +(?:${PIECE})+)*$`);
const KEYWORD = /^(if|then|el(se|if)|fi|do|done|case|esac|while|until|for|in|function|select|time|coproc)( |$)/;
const LONGEST = 1000;

/** One command of ordinary words, so that its program can take the place of the step's subshell. */
export const isPlain = (code: string): boolean => code.length <= LONGEST && COMMAND.test(code) && !KEYWORD.test(code);

/** Those of bash and of dash, but for `echo`, `true` and `false`, which change nothing. */
const BUILT_IN =
  /^(\.|(un)?alias|[bf]g|bind|break|builtin|caller|cd|chdir|command|comp(gen|lete|opt)|continue|declare|dirs|disown|enable|eval|exec|exit|export|fc|getopts|hash|help|history|jobs|kill|let|local|logout|mapfile|popd|printf|pushd|pwd|read(array|only)?|return|(un)?set|shift|shopt|source|suspend|test|times|trap|type(set)?|ulimit|umask|wait)( |$)/;
/** Nothing is expanded but the variables that stand for holes. */
const FIXED = /^(?:[^'"$*~]|'[^']*'|"(?:[^"$]|\$\{__scc_\w+\})*")*$/;

/** Whether a plain command means the same to every shell, and cannot change the one that runs it. */
const isSimple = (code: string): boolean => FIXED.test(code) && !BUILT_IN.test(code);

/** The first group is the rest of the line that opens it. */
const HERE_DOCUMENT = /((?<!<)<<-?[ \t]*['"\\]?([A-Za-z_][\w-]*)(?![\w-])[^\n]*\n).*?^\t*\2$/gms;
const QUOTED_OR_COMMENT = /\\.|'[^']*'|"[^"\\]*(?:\\.[^"\\]*)*"|(?<=^|\s)#[^\n]*/gs;
/** Braces that hold no others, after what makes them a variable or a function, if anything does. */
const INNERMOST_BRACES = /(\$|\(\s*\)\s*|\bfunction\s+[\w:.-]+\s*)?\{([^{}]*)\}/g;
/** Not after `(`, since `(return 0)` is how a script asks whether it is being sourced. */
const FUNCTION_WORD = /(?:^|[;&|)]|\b(?:then|else|do)\b)[ \t]*(?:return(?=$|[\s;&|])|local[ \t])/m;
const DECLARATION = /\b(?:declare|typeset)\b/;
const EVALUATED_RETURN = /\beval +['"]?return\b/;

/**
 * Whether it uses `return` or `local` outside any function of its own. Other code must not be run inside a function,
 * where `declare` would make a variable that its EXIT trap no longer finds.
 */
function needsFunction(code: string): boolean {
  if (!/return|local/.test(code)) return false;
  const commands = code.replace(HERE_DOCUMENT, '$1');
  const readings = [withoutQuoted(commands)];
  // Nested quotes, as in "$(echo "it's")", can hide the lines after them. Reading a line at a time finds those, but it
  // also looks into strings of several lines, so it is done only where a needless function does no harm.
  if (!DECLARATION.test(code)) readings.push(commands.split('\n').map(withoutQuoted).join('\n'));
  return EVALUATED_RETURN.test(commands) || readings.some((reading) => FUNCTION_WORD.test(withoutFunctions(reading)));
}

const withoutQuoted = (code: string): string => code.replace(QUOTED_OR_COMMENT, ' ');

function withoutFunctions(code: string): string {
  let outside = code;
  for (let before = ''; outside !== before; ) {
    before = outside;
    outside = outside.replace(INNERMOST_BRACES, (_, opening, body) => (opening ? '_' : `;${body};`));
  }
  return outside;
}

/** templates/host/README.md says what a session does with each. */
export type CodeForm = 'simple' | 'plain' | 'function' | 'code';

/** `mayBePlain` is false where only some of the code is known yet, or where the step names the shell that reads it. */
export function formOf(code: string, mayBePlain: boolean): CodeForm {
  if (needsFunction(code)) return 'function';
  if (!mayBePlain || !isPlain(code)) return 'code';
  return isSimple(code) ? 'simple' : 'plain';
}

export const isShellName = (name: string): boolean => /^[A-Za-z_]\w*$/.test(name);

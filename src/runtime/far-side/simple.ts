import type { Job } from '../hosts/machine.ts';
import { isPlain } from './plain.ts';
import { literal, needsEnvCommand } from './words.ts';

/** A command that means the same to every shell, and that cannot change the one that runs it. */
export interface SimpleCommand {
  /** Assignments of the values that `words` refers to. */
  values: string;
  /** Assignments to stand before the program. */
  env: string;
  name: string;
  words: string;
  isBuiltIn: boolean;
  /** False for an `echo` that may have an option or a backslash, which dash reads in its own way. */
  suitsDash: boolean;
}

type Command = Pick<Job, 'program' | 'values' | 'env' | 'cwd' | 'stdin' | 'detach'>;

const HARMLESS_BUILT_IN = /^(echo|true|false)$/;
/** Those of bash and of dash. */
const OTHER_BUILT_IN =
  /^(\.|(un)?alias|[bf]g|bind|break|builtin|caller|cd|chdir|command|comp(gen|lete|opt)|continue|declare|dirs|disown|enable|eval|exec|exit|export|fc|getopts|hash|help|history|jobs|kill|let|local|logout|mapfile|popd|printf|pushd|pwd|read(array|only)?|return|(un)?set|shift|shopt|source|suspend|test|times|trap|type(set)?|ulimit|umask|wait)$/;
/** A shell acts on these itself. */
const SHELL_SETTING = /^(PATH|ENV|BASH.*|IFS|OPTIND|LINENO|SHLVL|POSIXLY_CORRECT|_.*)$/;
/** Nothing is expanded but scc's own values. */
const FIXED = /^(?:[^'"$*~]|'[^']*'|"(?:[^"$]|\$\{__scc_\d+\})*")*$/;
const LONGEST = 2000;

export function simpleCommand({
  program,
  values = {},
  env = {},
  cwd,
  stdin,
  detach,
}: Command): SimpleCommand | undefined {
  if (!('code' in program) || program.shell || (cwd ?? stdin ?? detach) !== undefined) return undefined;
  const words = program.code;
  const name = words.split(' ', 1)[0] ?? '';
  if (!isPlain(words) || !FIXED.test(words) || OTHER_BUILT_IN.test(name)) return undefined;
  if (Object.keys(env).some((each) => needsEnvCommand(each) || SHELL_SETTING.test(each))) return undefined;
  const texts = [...Object.values(values), ...Object.values(env)];
  if (texts.includes(undefined) || texts.join('').length > LONGEST || /[^ -~]/.test(texts.join(''))) return undefined;
  const isOddEcho = name === 'echo' && (/^echo +['"]?\w/.test(words) ? /\\/ : /[\\-]/).test(words + texts);
  return {
    values: assignments(values, '; '),
    env: assignments(env, ' '),
    name,
    words,
    isBuiltIn: HARMLESS_BUILT_IN.test(name),
    suitsDash: !isOddEcho,
  };
}

const assignments = (table: Record<string, string | undefined>, end: string): string =>
  Object.entries(table)
    .map(([name, value = '']) => `${name}=${literal(value)}${end}`)
    .join('');

import { bytesOf } from '../../../values/bytes.ts';
import { isPlain } from '../../far-side/plain.ts';
import { literal } from '../../far-side/words.ts';
import type { Job } from '../machine.ts';
import { printfFormat } from './encode.ts';
import { randomToken } from './marks.ts';

/** Shell code on one line. */
interface ProgramCode {
  /** For the long-lived shell, before the step's subshell. */
  stash?: string;
  /** Sets `_scc_body`, which `stash` and `run` read. */
  body?: string;
  run: string;
}

const SH_LIKE = /(^|[\s/])(r?ba|da|a|z|[mo]?k|pdk|ya|po)?sh[\d.]*(\s|$)/;

const words = (text: string): string => text.trim().split(/\s+/).map(literal).join(' ');

/** `env` is an `env` command with what the shell cannot export, or empty. */
export function programCode({ program, values = {} }: Job, env: string): ProgramCode {
  if ('argv' in program) return { run: `${exec(program.argv[0] ?? '')} ${env}${program.argv.map(literal).join(' ')}` };
  if ('file' in program) return fileCode(program.file, env, program.shell);
  const { code, errexit, shell } = program;
  const assignments = Object.entries(values).map(([name, value]) => `${name}=${literal(value)}; `);
  if (shell && assignments.length === 0 && !SH_LIKE.test(shell)) return fileCode(bytesOf(code), env, shell);
  const command = isPlain(code) ? code : `eval ${literal(code)}`;
  const text = (pipefail: string): string =>
    `${assignments.join('')}${errexit ? `${pipefail}; set -e; ` : ''}${command}`;
  // In a subshell, `$$` would be the long-lived shell.
  if (!shell && !env && !/\$\$|\$\{\$\}/.test(code)) return { run: text('command set -o pipefail 2>/dev/null') };
  const inOwnShell = text('(set -o pipefail) 2>/dev/null && set -o pipefail');
  return { run: inNewShell(`${env}${shell ? words(shell) : '$_scc_sh'}`, inOwnShell) };
}

/** bash would read such a name as an option, and dash knows no `--` here. */
const exec = (program: string): string => (program.startsWith('-') ? 'exec env --' : 'exec');

/** Runs code in a process of its own. The code travels on a pipe, never in an argument. */
export function inNewShell(shell: string, code: string): string {
  const receive = `'_scc_n=$1 _scc_sh=$2 _scc_dir=$3; set --; eval "exec 3<&-; $(command -p cat <&3)"'`;
  const start = `${shell} -c ${receive} scc "$_scc_n" "$_scc_sh" "$_scc_dir"`;
  return fromPipe(`printf %s ${literal(code)}`, start);
}

/**
 * The reader gets the writer's output on descriptor 3, and keeps its own stdin and stderr. If it is killed, the shell's
 * notice would quote this code, so the shell has no stderr meanwhile.
 */
const fromPipe = (writer: string, reader: string): string =>
  `{ ${writer} 4<&- 5>&- | ${reader} 3<&0 <&4 4<&- 2>&5 5>&-; } 4<&0 5>&2 2>/dev/null`;

/** The interpreter is started by name, so the file needs no right to run, and a pipe will do where none can be made. */
function fileCode(file: Buffer, env: string, shell: string | undefined): ProgramCode {
  const interpreter = shell ? words(shell) : interpreterOf(file);
  const body = `_scc_body=${printfFormat(file)}`;
  const stash = `_scc_stash ${randomToken()} script ${interpreter ? '-f' : '-x'}`;
  const otherwise = interpreter
    ? fromPipe('printf "$_scc_body"', `${env}${interpreter} /dev/fd/3`)
    : '_scc_say fault program; exit 126';
  return { body, stash, run: `[ -z "$_scc_dir" ] || exec ${env}${interpreter} "$_scc_dir/script"; ${otherwise}` };
}

/** As the kernel reads `#!`: a program and at most one argument. Empty for a compiled program. */
function interpreterOf(file: Buffer): string {
  const start = file.toString('utf8', 0, 512);
  const line = /^#![ \t]*(\S+)[ \t]*(.*)/.exec(start);
  if (!line) return start.includes('\0') ? '' : '$_scc_sh';
  return [line[1], line[2]?.trim()].flatMap((word) => (word ? literal(word) : [])).join(' ');
}

// A job as the lines that a session reads. templates/host/README.md has the protocol.
import { bytesOf } from '../../../values/bytes.ts';
import { RunError } from '../../../values/errors.ts';
import { type CodeForm, formOf, isShellName } from '../../../values/shell-command.ts';
import type { Job, NamedScript } from '../machine.ts';
import { assignments, field, printfFormat, quoteAll } from './encode.ts';
import { randomToken } from './marks.ts';

/** Where a job's stdin comes from: nowhere, the request, frames after it, the rest of the channel, or the terminal. */
export type InputKind = 'none' | 'bytes' | 'frames' | 'last' | 'terminal';

interface ProgramFields {
  form: CodeForm | 'stored' | 'argv' | 'bytes' | 'compiled';
  code: string;
  errexit?: string;
  shell?: string;
  folder?: string;
}

/** It fits any pipe, so its writer never waits for a reader. */
const LARGEST_INLINE_INPUT = 4096;

export function inputKind({ stdin, detach, stdinIsLarge }: Job, canEndInput: boolean): InputKind {
  if (stdin === undefined) return 'none';
  // Frames cost the host a process each, and a copy of every byte.
  if (stdinIsLarge && canEndInput) return 'last';
  return Buffer.isBuffer(stdin) && (stdin.length <= LARGEST_INLINE_INPUT || detach !== undefined) ? 'bytes' : 'frames';
}

/** Throws when the job cannot be sent. `stored` has the scripts that the session holds, and gains those that this sends. */
export function jobRequest(job: Job, input: InputKind, stored = new Set<string>()): Buffer {
  const { form, code, ...program } = programFields(job);
  const fields = {
    ...program,
    values: assignments(job.values),
    env: quoteAll(envWords(job.env ?? {})),
    cwd: job.cwd,
    log: job.detach,
    input: input === 'none' ? '' : input,
    stdin: input === 'bytes' ? printfFormat(job.stdin as Buffer) : '',
  };
  return Buffer.concat([
    Buffer.from(form === 'simple' ? `shortcut ${Object.keys(job.env ?? {}).join(' ')}\n` : 'general\n'),
    ...('scripts' in job.program ? job.program.scripts.flatMap((script) => storeOnce(script, stored)) : []),
    ...Object.entries(fields).flatMap(([name, text]) => (text ? field(name, text) : [])),
    ...field(`run:${form}`, code),
  ]);
}

function programFields(job: Job): ProgramFields {
  const { program } = job;
  if ('argv' in program) return { form: 'argv', code: quoteAll(program.argv) };
  if ('file' in program) return fileFields(program.file, program.shell);
  const errexit = program.errexit ? 'yes' : '';
  if ('scripts' in program) return { form: 'stored', code: program.scripts.map(storedName).join(' '), errexit };
  const { code, shell } = program;
  const form = formOf(code, !shell);
  if (shell) return { form, code, errexit, shell: shellWords(shell), folder: randomToken() };
  if (form !== 'simple') return { form, code, errexit };
  return hasSimpleSettings(job) ? { form, code } : { form: 'plain', code, errexit };
}

/** Whether the rest of the job lets the session's own shell start a simple command. */
function hasSimpleSettings({ values = {}, env = {}, cwd, stdin, detach }: Job): boolean {
  return (
    (cwd ?? stdin ?? detach) === undefined &&
    Object.keys(values).every((name) => name.startsWith('__scc_')) &&
    Object.keys(env).every(isShellName)
  );
}

const shellWords = (shell: string): string => quoteAll(shell.trim().split(/\s+/));

/** Reads `#!` as the kernel does: a program and at most one argument. */
function fileFields(file: Buffer, shell: string | undefined): ProgramFields {
  const fields = { code: printfFormat(file), folder: randomToken() };
  if (shell) return { ...fields, form: 'bytes', shell: shellWords(shell) };
  const start = file.toString('utf8', 0, 512);
  const [, interpreter, argument = ''] = /^#![ \t]*(\S+)[ \t]*(.*)/.exec(start) ?? [];
  if (!interpreter) return { ...fields, form: start.includes('\0') ? 'compiled' : 'bytes' };
  return { ...fields, form: 'bytes', shell: quoteAll([interpreter, argument.trim()].filter(Boolean)) };
}

function envWords(env: NonNullable<Job['env']>): string[] {
  return Object.entries(env).map(([name, value]) => {
    if (value?.includes('\0') || /^$|^-|[=\0]/.test(name)) {
      throw new RunError(`the environment cannot hold \`${name}\`: a name has no \`=\`, and a value no NUL byte`);
    }
    return value === undefined ? name : `${name}=${value}`;
  });
}

/** It becomes part of a shell variable's name. */
const storedName = ({ name }: NamedScript): string =>
  name.replace(/[^a-z0-9]/gi, (character) => `_${bytesOf(character).toString('hex')}_`);

function storeOnce(script: NamedScript, stored: Set<string>): Buffer[] {
  if (stored.has(script.name)) return [];
  stored.add(script.name);
  return [...field('script', script.code), ...field('store', storedName(script))];
}

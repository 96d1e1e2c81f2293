import { bytesOf, textOf } from '../../../values/bytes.ts';
import { Missing, RunError } from '../../../values/errors.ts';
import { splitWords } from '../../../values/python/shlex.ts';
import type { ModuleHost, ModuleOptions, ModuleResult, PlayModule } from '../definition.ts';
import { expandedOn, findNeedless, isFolderOn, isGuarded, startFault } from './look.ts';
import { durationText, momentText } from './times.ts';
import { programOfCode, programOfWords } from './words.ts';

const SHARED_OPTIONS: PlayModule['options'] = {
  cmd: { type: 'text' },
  chdir: { type: 'path' },
  creates: { type: 'path' },
  removes: { type: 'path' },
  executable: { type: 'text' },
  stdin: { type: 'text' },
  stdin_add_newline: { type: 'boolean', default: true },
  strip_empty_ends: { type: 'boolean', default: true },
};

const DIFFERS = "`start` and `end` are by this machine's clock. A command that a signal ends has `rc` 128 and above.";

export const command: PlayModule = {
  options: { ...SHARED_OPTIONS, argv: { type: 'list' } },
  isFreeForm: true,
  runsCode: true,
  differs: DIFFERS,
  run(options, host) {
    if (options.text('executable')) host.warn('`command` takes no notice of `executable`; `shell` does');
    const argv = options.texts('argv');
    if (argv?.length && textOfCommand(options)) throw new RunError('give a command or `argv`, not both');
    const words = argv?.length ? argv : splitWords(textOfCommand(options));
    if (!words) throw new RunError('a quote in the command is never closed');
    return runCommand(words, options, host);
  },
};

export const shell: PlayModule = {
  options: SHARED_OPTIONS,
  isFreeForm: true,
  runsCode: true,
  differs: DIFFERS,
  run: (options, host) => runCommand(textOfCommand(options), options, host),
};

const textOfCommand = (options: ModuleOptions): string => options.text('_raw_params') ?? options.text('cmd') ?? '';

/** `cmd` is a program's words, or code for a shell. */
async function runCommand(cmd: string[] | string, options: ModuleOptions, host: ModuleHost): Promise<ModuleResult> {
  const unrun = { changed: false, stdout: '', stderr: '', rc: 0, cmd, start: null, end: null, delta: null };
  if ([cmd].flat().join('').trim() === '') return { ...unrun, rc: 256, failed: true, msg: 'no command given' };

  const chdir = options.text('chdir');
  const cwd = chdir ? await expandedOn(host, chdir) : undefined;
  if (cwd !== undefined && !(await isFolderOn(host, cwd))) {
    const msg = `the folder ${cwd} of \`chdir\` does not exist`;
    if (host.isCheck) throw new Missing(msg);
    return { ...unrun, rc: null, failed: true, msg };
  }
  const needless = await findNeedless(options, host, cwd);
  if (needless) {
    const { path, state } = needless;
    const msg = `${host.isCheck ? 'Would' : 'Did'} not run command since '${path}' ${state}`;
    return { ...unrun, stdout: `skipped, since ${path} ${state}`, msg };
  }
  if (host.isCheck) {
    const verdict = isGuarded(options) ? { changed: true } : host.passOver();
    return { ...unrun, msg: 'Command would have run if not in check mode', ...verdict };
  }
  return startCommand(cmd, cwd, options, host);
}

async function startCommand(
  cmd: string[] | string,
  cwd: string | undefined,
  options: ModuleOptions,
  host: ModuleHost,
): Promise<ModuleResult> {
  const words: string[] = [];
  if (typeof cmd === 'string') words.push(options.text('executable') || '/bin/sh');
  else for (const word of cmd) words.push(await expandedOn(host, word));
  const [program = ''] = words;
  const input = options.text('stdin');
  const began = new Date();
  const { exitCode, stdout, stderr } = await host.run({
    ...(typeof cmd === 'string' ? programOfCode(cmd, program, host) : programOfWords(words)),
    cwd,
    stdin: input ? bytesOf(options.flag('stdin_add_newline') ? `${input}\n` : input) : undefined,
  });
  const ended = new Date();

  const fault = exitCode === 126 || exitCode === 127 ? await startFault(host, program, cwd) : undefined;
  if (fault) {
    const [rc, cause] = fault;
    const msg = `[Errno ${rc}] ${cause}: b'${program}'`;
    return { rc, stdout: '', stderr: '', cmd: [cmd].flat().join(' '), failed: true, msg };
  }
  const text = (bytes: Buffer): string => textOf(options.flag('strip_empty_ends') ? withoutEmptyEnd(bytes) : bytes);
  return {
    changed: true,
    stdout: text(stdout),
    stderr: text(stderr),
    rc: exitCode,
    cmd,
    start: momentText(began),
    end: momentText(ended),
    delta: durationText(ended.getTime() - began.getTime()),
    ...(exitCode === 0 ? { msg: '' } : { failed: true, msg: 'non-zero return code' }),
  };
}

function withoutEmptyEnd(bytes: Buffer): Buffer {
  let end = bytes.length;
  while (bytes[end - 1] === 0x0a || bytes[end - 1] === 0x0d) end--;
  return bytes.subarray(0, end);
}

import { RunError } from '../../../values/errors.ts';
import { literal, needsEnvCommand } from '../../far-side/words.ts';
import type { Job } from '../machine.ts';
import { printfFormat } from './encode.ts';
import { inNewShell, programCode } from './program.ts';

/** It fits any pipe, so its writer never waits for a reader. */
const LARGEST_INLINE_INPUT = 4096;

/** Whether the job's stdin follows its line as frames. */
export const streamsInput = ({ stdin, detach }: Job): boolean =>
  stdin !== undefined && !(Buffer.isBuffer(stdin) && (stdin.length <= LARGEST_INLINE_INPUT || detach !== undefined));

/**
 * The one line that runs a job in a subshell and reports its end. `hasJobs` is true where `set -m` works. A job that
 * `isLast` reads the shell's own input, and the shell then ends, so that it never takes what is left for commands.
 */
export function composeJob(job: Job, hasJobs: boolean, isLast: boolean): string {
  const { exports, envCommand } = environment(job.env ?? {});
  const { body, stash, run } = programCode(job, envCommand);
  const enter = job.cwd === undefined ? '' : enterFolder(job.cwd);
  const before = body ? `${body}; ${stash}; ` : '';
  const isStreamed = streamsInput(job);

  let step = `${exports}${run}`;
  if (Buffer.isBuffer(job.stdin) && !isStreamed) step = `printf ${printfFormat(job.stdin)} 2>/dev/null | (${step})`;
  if (job.detach !== undefined) step = detached(`${body ?? ':'}; (${step})`, job.detach);
  step = `${enter}${step}`;
  if (isStreamed && !isLast) step = `_scc_feed 2>/dev/null | { (${step}); _scc_drain $?; }`;

  let subshell = `(${hasJobs ? 'set +m; ' : ''}${step}) ${isStreamed ? '' : '</dev/null '}2>&8 8>&-`;
  // In a process that leads its group, as a job's first does, setsid forks and reports success at once.
  if (hasJobs && `${body}${run}`.includes('setsid')) subshell = `(set +m; ${subshell}; exit)`;
  const handOver = job.detach === undefined ? '' : '_scc_dir=; ';
  const start = `${isStreamed && !isLast ? '_scc_probe; ' : ''}${before}`;
  const line = hasJobs
    ? `${start}set -m; ${subshell} & ${handOver}_scc_wait`
    : `${start}${subshell}; _scc_x=$?; ${handOver}_scc_end $_scc_x`;
  return isLast ? `_scc_say go; ${line}; exit` : line;
}

export function environment(env: NonNullable<Job['env']>): { exports: string; envCommand: string } {
  let exports = '';
  let odd = '';
  for (const [name, value] of Object.entries(env)) {
    if (value?.includes('\0') || /^$|^-|[=\0]/.test(name)) {
      throw new RunError(`the environment cannot hold \`${name}\`: a name has no \`=\`, and a value no NUL byte`);
    }
    if (needsEnvCommand(name))
      odd = value === undefined ? `-u ${literal(name)} ${odd}` : `${odd}${literal(`${name}=${value}`)} `;
    else exports += value === undefined ? `unset ${name}; ` : `export ${name}=${literal(value)}; `;
  }
  return { exports, envCommand: odd && `env ${odd}` };
}

/** `~` is the login user's home under sudo too, so that one `cwd` means one folder for all the steps of a block. */
function pathWord(path: string): string {
  if (/^~(\/|$)/.test(path)) return `"$_scc_home"${literal(path.slice(1))}`;
  return literal(path.startsWith('/') ? path : `./${path}`);
}

function enterFolder(path: string): string {
  const word = pathWord(path);
  const report = `[ -d ${word} ] && _scc_say fault closed || _scc_say fault missing`;
  return `cd ${word} 2>/dev/null || { ${report}; rm -rf "$_scc_dir" 2>/dev/null; exit 1; }; `;
}

/** The job removes its own script file, since it outlives the step. */
function detached(code: string, log: string): string {
  const word = pathWord(log);
  const check = `(: >>${word}) 2>/dev/null || { _scc_say fault log; rm -rf "$_scc_dir" 2>/dev/null; exit 1; }`;
  const start = inNewShell('$(command -v setsid) $_scc_sh', `${code}; [ -z "$_scc_dir" ] || rm -rf "$_scc_dir"`);
  return `${check}; trap '' HUP; exec >>${word} 2>&1; ${start} &`;
}

/** What `_scc_say fault` means. */
export function faultError(fault: string, { cwd, detach }: Job, place: string): RunError {
  if (fault === 'missing') {
    return new RunError(`the folder \`${cwd}\` does not exist on ${place}`, 'create it first, or correct `cwd`');
  }
  if (fault === 'closed') return new RunError(`the folder \`${cwd}\` on ${place} is closed to this user`);
  if (fault === 'log') {
    return new RunError(
      `the log file \`${detach}\` cannot be written on ${place}`,
      'give `detach` a file in a folder that exists and that this user can write',
    );
  }
  return new RunError(
    `the script is a compiled program, and ${place} has no temporary folder that lets programs run`,
    'upload it with `sftp_copy`, and run it from there',
  );
}

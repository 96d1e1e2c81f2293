import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createMachines } from '../../src/runtime/hosts/machines.ts';
import { project } from '../support/project.ts';

/** Machines that close after the test, with a folder that every account can write. */
export function session(services = {}) {
  const { dir, home, scratch } = project();
  const logs = [];
  const abandon = new AbortController();
  const machines = createMachines({
    cwd: dir,
    addSecret() {},
    log: (level, message) => level !== 'debug' && logs.push(message),
    abandon: abandon.signal,
    ...services,
    env: { PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8', ...services.env },
  });
  onTestFinished(() => machines.close());
  return { machines, logs, abandon, dir, home, scratch };
}

/** Starts a job. `program` is shell code, an argument list, a script's bytes or a whole `Job.program`. */
export function start(machine, program, fields = {}) {
  const controller = new AbortController();
  const chunks = { stdout: [], stderr: [] };
  const text = (stream) => Buffer.concat(chunks[stream]).toString();
  let look = () => {};
  const done = machine
    .run({
      program: programOf(program),
      signal: controller.signal,
      onOutput(stream, data) {
        chunks[stream].push(data);
        look();
      },
      ...fields,
    })
    .then((end) => ({ ...end, stdout: text('stdout'), stderr: text('stderr'), bytes: Buffer.concat(chunks.stdout) }));
  /** Resolves with stdout once it holds this text. */
  const sees = (wanted) =>
    new Promise((resolve, reject) => {
      look = () => text('stdout').includes(wanted) && resolve(text('stdout'));
      done.then(() => reject(new Error(`it ended without "${wanted}": ${text('stderr')}`)), reject);
      look();
    });
  return { done, sees, text, abort: () => controller.abort(new Error('stopped by the test')) };
}

export const run = (machine, program, fields) => start(machine, program, fields).done;

function programOf(program) {
  if (typeof program === 'string') return { code: program };
  if (Array.isArray(program)) return { argv: program };
  return Buffer.isBuffer(program) ? { file: program } : program;
}

const TOOLS = 'cat chmod cut dd env head id mkdir od rm sed setsid sleep stty tr wc cksum touch ls ln readlink';

/** A folder to use as the whole PATH of a host that has no bash. */
export function withoutBash(kind) {
  const bin = join(project().scratch, 'bin');
  mkdirSync(bin);
  const which = (name) =>
    execFileSync('sh', ['-c', `which ${name}`], { encoding: 'utf8' })
      .trimEnd()
      .split('\n');
  const names = ['sh', ...TOOLS.split(' ')];
  const [busybox] = kind === 'busybox' ? which('busybox') : [];
  const paths = busybox ? names.map(() => busybox) : which(`dash ${TOOLS}`);
  for (const [index, name] of names.entries()) symlinkSync(paths[index], join(bin, name));
  return bin;
}

/** A zombie counts as gone: a container's first process may never reap it. */
export function isRunning(pid) {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).startsWith('Z');
  } catch {
    return false;
  }
}

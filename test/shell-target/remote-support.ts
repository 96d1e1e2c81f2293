import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { project } from '../support/project.ts';
import { busyBoxPath } from './busybox.ts';

export const SHELLS = ['dash', 'bash', 'bash --posix', 'busybox'];

/** A shell bundle of these steps for a server, which may be run many times. `$S/` is the scratch folder. */
export async function bundleFor(server, steps, { credentials = {}, host = {}, top = {}, files = {} } = {}) {
  const p = project({ 's.yaml': '', ...files });
  p.write('lab.yaml', server.parent({ sudo_password: undefined, ...credentials }, host));
  p.write('s.yaml', JSON.stringify({ parent: 'lab.yaml', ...top, steps }).replaceAll('$S/', `${p.scratch}/`));
  const [, file] = await p.command('sh');
  const start = ({ shell = 'dash', args = server.args, env = {} } = {}) => {
    if (shell !== 'busybox') return p.spawn([...shell.split(' '), file, ...args], { env });
    const PATH = busyBoxPath(p.home, ['ssh']);
    return p.spawn([join(PATH, 'sh'), file, ...args], { env: { PATH, ...env } });
  };
  return { ...p, file, start, run: (options) => start(options).done };
}

/** The command lines of all processes that hold this text. */
export const processesWith = (text) =>
  readdirSync('/proc').flatMap((pid) => {
    try {
      const line = readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ');
      return line.includes(text) ? [line] : [];
    } catch {
      return [];
    }
  });

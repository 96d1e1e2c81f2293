// Runs one playbook with Ansible and with scc, each in a folder of its own, and gives what each left behind.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { project } from '../support/project.ts';

export const hasAnsible = spawnSync('sh', ['-c', 'command -v ansible-playbook']).status === 0;

const LOCAL = '[all:vars]\nansible_connection=local\nansible_python_interpreter=/usr/bin/python3\n';

const ANSIBLE_ENV = {
  ANSIBLE_PIPELINING: '1',
  ANSIBLE_NOCOLOR: '1',
  ...(process.env.ANSIBLE_COLLECTIONS_PATH && { ANSIBLE_COLLECTIONS_PATH: process.env.ANSIBLE_COLLECTIONS_PATH }),
};

/**
 * The first file is the playbook. Its hosts are those of `hosts.ini`, or one called `a`, and all are this machine.
 * The variable `out` names an empty folder for its results.
 */
export function playbook(files) {
  const site = project(files);
  site.write('hosts.ini', `${site.exists('hosts.ini') ? site.read('hosts.ini') : 'a\n'}\n${LOCAL}`);
  const common = ['-i', site.path('hosts.ini'), '-e', `out=${site.scratch}`];
  const report = join(site.home, 'report.json');
  const left = () => treeOf(site.scratch);
  return {
    ...site,
    left,
    /** `target` is `interpret` or `node`. Options are those of a project's `start`. */
    begin: (args = [], { target = 'interpret', ...options } = {}) =>
      site.start(target, [...common, '--report', report, ...args], options),
    /** Gives the process's `code`, `stdout` and `stderr`, with the JSON `report`, each host's `counts`, and the files `left`. */
    async withScc(args, options) {
      const ended = await (await this.begin(args, options)).done;
      const written = existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')) : { hosts: [] };
      const reached = written.hosts.filter(({ status }) => status !== 'untouched');
      const counts = Object.fromEntries(reached.map((host) => [host.name, host.counts]));
      return { ...ended, report: written, counts, left: left() };
    },
    async withAnsible(args = [], options = {}) {
      const argv = ['ansible-playbook', Object.keys(files)[0], ...common, ...args];
      const ended = await site.spawn(argv, { ...options, env: { ...ANSIBLE_ENV, ...options.env } }).done;
      return { ...ended, counts: countsIn(ended.stdout), left: left() };
    },
  };
}

/**
 * Holds that both tools end alike, count alike, and leave the same files in `out`, whose own path reads as `OUT`.
 * `before(site)` prepares each folder. Gives scc's run, so that a test can also say what those files hold.
 */
export async function expectAsAnsible(files, args = [], { before = () => {}, ...options } = {}) {
  const [theirSite, ourSite] = [playbook(files), playbook(files)];
  await Promise.all([before(theirSite), before(ourSite)]);
  const [theirs, ours] = await Promise.all([theirSite.withAnsible(args, options), ourSite.withScc(args, options)]);
  expect(theirs.stdout, theirs.stderr).toContain('PLAY RECAP');
  expect(ours.code === 0, `Ansible:\n${theirs.stdout}\nscc:\n${ours.stderr}`).toBe(theirs.code === 0);
  expect(ours.left).toEqual(theirs.left);
  expect(ours.counts).toEqual(theirs.counts);
  return ours;
}

function countsIn(recap) {
  const rows = [...recap.matchAll(/^(\S+) +: (ok=.*)$/gm)];
  const numbers = (row) => [...row.matchAll(/(\w+)=(\d+)/g)].map(([, name, count]) => [name, Number(count)]);
  return Object.fromEntries(rows.map(([, host, row]) => [host, Object.fromEntries(numbers(row))]));
}

/** By path: a file's `mode` and `text`, a folder's `mode`, or a link's `target`. */
function treeOf(folder) {
  const describe = (path) => {
    const stats = lstatSync(path);
    const mode = (stats.mode & 0o7777).toString(8);
    if (stats.isSymbolicLink()) return { target: readlinkSync(path).replaceAll(folder, 'OUT') };
    return stats.isFile() ? { mode, text: readFileSync(path, 'latin1').replaceAll(folder, 'OUT') } : { mode };
  };
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return Object.fromEntries(names.map((name) => [name, describe(join(folder, name))]));
}

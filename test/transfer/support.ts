import { execFileSync, spawnSync } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { busyBoxPath } from '../shell-target/busybox.ts';
import { project } from '../support/project.ts';

const TRANSFERS = ['sftp_copy', 'sftp_fetch', 'write'];

/** Every entry below a folder, as `path: mode content`, `path/: mode` or `path: -> target`. */
export function treeOf(root, folder = '') {
  return Object.fromEntries(
    readdirSync(join(root, folder)).flatMap((name) => {
      const [path, whole] = [join(folder, name), join(root, folder, name)];
      const stats = lstatSync(whole);
      const mode = (stats.mode & 0o7777).toString(8);
      if (stats.isSymbolicLink()) return [[path, `-> ${readlinkSync(whole)}`]];
      if (stats.isDirectory()) return [[`${path}/`, mode], ...Object.entries(treeOf(root, path))];
      return [[path, stats.isFile() ? `${mode} ${readFileSync(whole, 'latin1')}`.trimEnd() : 'special']];
    }),
  );
}

/** A project whose steps run against a host, and go on after a failed transfer. `$S` is the scratch folder. */
export function transfers(host, steps) {
  const p = project({ 's.yaml': '' });
  const allowed = steps.map((step) =>
    TRANSFERS.some((action) => step[action]) ? { allow_failure: true, ...step } : step,
  );
  p.write('lab.yaml', host.parent());
  p.write('s.yaml', JSON.stringify({ parent: 'lab.yaml', steps: allowed }).replaceAll('$S', p.scratch));
  const start = (target = 'interpret', env = {}) =>
    p.start(target, [...host.args, '--format', 'json'], { env: { ...host.env, ...env } });
  return {
    ...p,
    start,
    sh: (code) =>
      execFileSync('sh', ['-ec', `umask 022\n${code}`], {
        cwd: p.dir,
        env: { ...process.env, S: p.scratch },
      }).toString(),
    /** Runs it, expects each transfer's `changed` or the word `failed`, and gives all that the run said. */
    async reports(expected, target, env) {
      const { code, stdout, stderr } = await (await start(target, env)).done;
      const events = stdout
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line));
      const ends = events.filter(({ type, step }) => type === 'step_finished' && TRANSFERS.includes(step.action));
      const said = events
        .flatMap(({ error, message, text }) => [error?.message, error?.help, message, text])
        .filter(Boolean);
      const outcomes = ends.map(({ status, changed }) => (status === 'failed' ? status : Boolean(changed)));
      expect([outcomes.join(' '), code], stderr + said.join('\n')).toEqual([expected, 0]);
      return said.join('\n').replaceAll(p.scratch, '$S').replaceAll(p.dir, '.');
    },
  };
}

/** A PATH on which every program is BusyBox's. */
export const busyBoxPrograms = () => busyBoxPath(project().dir);

export function programsWithout(missing) {
  const bin = busyBoxPrograms();
  rmSync(join(bin, missing));
  // BusyBox's own shell would find its programs without the PATH.
  rmSync(join(bin, 'sh'));
  symlinkSync('/bin/dash', join(bin, 'sh'));
  // A shell bundle's session needs either GNU's sed or awk.
  rmSync(join(bin, 'sed'));
  symlinkSync('/bin/sed', join(bin, 'sed'));
  return bin;
}

export function busyBoxHost(bin = busyBoxPrograms()) {
  const server = { host: 'box', transport: ['env', `PATH=${bin}`] };
  return { args: [], parent: () => JSON.stringify({ server }) };
}

/** Mounts for this test, and skips it where that is not allowed. */
export function mount(context, args, path) {
  if (spawnSync('mount', [...args, path]).status !== 0) context.skip('this machine allows no mounts');
  onTestFinished(() => void execFileSync('umount', ['-l', path]));
}

/** The lab's server behind a link that the test controls. */
export const through = (server, proxy) => ({
  ...server,
  args: proxy.args,
  parent: () => server.parent({}, { port: proxy.port }),
});

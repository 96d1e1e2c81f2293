// A command that is a list gets its whole `env` through sudo, or fails.
import { chmodSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isRoot, lab } from '../support/lab.ts';
import { lines, project, RUNTIMES } from '../support/project.ts';

const SECRET = 'plum-7c41-kept';
const FILTERED = {
  PYTHONPATH: '/a',
  LD_LIBRARY_PATH: '/b',
  TMPDIR: '/var/tmp',
  TZ: '../c',
  HOME: '/d',
  PATH: '/usr/bin:/e',
};
const SHOW_SECRET = { remote_sudo: ['sh', '-c', 'printenv API_TOKEN | tr a-z A-Z'] };

describe.skipIf(!isRoot).each(RUNTIMES)('%s', (target) => {
  async function underSudo(env, steps, secret = SECRET) {
    const server = await lab();
    const place = project({ 's.yaml': JSON.stringify({ parent: 'lab.yaml', env, steps }) });
    const log = `${place.scratch}/sudo.log`;
    const { name } = server.account({ sudoers: [`Defaults:%u logfile=${log}`, '%u ALL=(ALL) NOPASSWD: ALL'] });
    place.write('lab.yaml', server.parent({ username: name, sudo_password: undefined }));
    const result = await place.run(target, server.args, { env: { MY_TOKEN: secret } });
    return { ...result, log: () => readFileSync(log, 'utf8') };
  }

  test('names that sudo or the loader filter arrive, beside a secret too, which stays out of the log', async () => {
    const show = { remote_sudo: ['printenv', ...Object.keys(FILTERED)] };
    const withSecret = { env: { API_TOKEN: '{env:MY_TOKEN}' }, steps: [show, SHOW_SECRET] };
    const result = await underSudo(FILTERED, [show, withSecret]);
    expect(lines(result), result.stderr).toEqual([
      ...Object.values(FILTERED),
      ...Object.values(FILTERED),
      SECRET.toUpperCase(),
    ]);
    expect(result.log()).not.toContain(SECRET);
  });

  test.each([
    ['PYTHONPATH', SECRET],
    ['LD_AUDIT_TOKEN', SECRET],
    ['API_TOKEN', `()${SECRET}`],
  ])('a secret in %s that sudo would drop fails the step', async (name, secret) => {
    const result = await underSudo({ [name]: '{env:MY_TOKEN}' }, [{ remote_sudo: ['echo', 'ran'] }], secret);
    expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(`${name} holds a secret`) });
  });
});

describe.each(RUNTIMES)('%s, under sudo-rs', (target) => {
  /** A stand-in that says its version, and otherwise prints the arguments that are about the environment. */
  async function argumentsFor(version, env) {
    const place = project({
      's.yaml': JSON.stringify({ server: { transport: 'local' }, env, steps: [{ remote_sudo: ['true'] }] }),
      'bin/sudo': `#!/bin/sh
[ "$1" != -V ] || { echo sudo-rs ${version} >&2; exit; }
for word; do case $word in -E | *=*) echo "$word" ;; esac; done\n`,
    });
    chmodSync(place.path('bin/sudo'), 0o755);
    return place.run(target, [], { env: { MY_TOKEN: SECRET, PATH: `${place.path('bin')}:${process.env.PATH}` } });
  }

  test('every variable goes by its name, since -E is ignored', async () => {
    const result = await argumentsFor('0.2.10', { STAGE: 'one', API_TOKEN: '{env:MY_TOKEN}' });
    expect(result.stdout).toMatch(/^--preserve-env=(?:STAGE,API_TOKEN|API_TOKEN,STAGE)\n$/);
  });

  test('before 0.2.7 values go as arguments, and a secret fails the step', async () => {
    expect((await argumentsFor('0.2.5', { STAGE: 'one' })).stdout).toBe('STAGE=one\n');
    expect(await argumentsFor('0.2.5', { API_TOKEN: '{env:MY_TOKEN}' })).toMatchObject({ code: 1, stdout: '' });
  });
});

import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isRoot, lab, until } from '../support/lab.ts';
import { project } from '../support/project.ts';

test.skipIf(!isRoot).each([['ssh2'], ['openssh'], [['/usr/sbin/chroot', '/']]])(
  'a bundle logs in, uses sudo, moves a file and stops a step over %j',
  async (transport) => {
    const server = await lab();
    const data = randomBytes(200_000);
    const files = project({
      's.yaml': `
        parent: lab.yaml
        steps:
          - remote_sudo: id -un
          - sftp_copy: { source: data, destination: "{env:SCRATCH}/data", sudo: true }
          - sftp_fetch: { source: "{env:SCRATCH}/data", destination: back }
          - { remote: sleep 100, timeout: 300ms, allow_failure: true }
          - remote: exit 255
      `,
      'lab.yaml': server.parent({ private_key: undefined, sudo_password: undefined }, { transport }),
      data,
    });
    const { code, stdout, stderr } = await files.run('node', server.args, { env: { SCC_PASSWORD: server.password } });
    expect(stderr).toContain('exited with code 255');
    expect(stderr).not.toContain('could not confirm');
    expect([code, stdout]).toEqual([1, 'root\n']);
    expect(readFileSync(files.path('back')).equals(data)).toBe(true);
  },
);

test("a run that is killed leaves no master connection of the system's ssh, and no sockets", async () => {
  const server = await (await lab()).sshd({ config: ['LogLevel VERBOSE'] });
  const files = project({
    's.yaml': `parent: lab.yaml\nsteps:\n  - remote: echo bu""sy; sleep 5`,
    'lab.yaml': server.parent({ sudo_password: undefined }, { transport: 'openssh' }),
  });
  const { child, sees } = await files.start('interpret', server.args, { env: { TMPDIR: files.scratch } });
  await sees('busy');
  expect(readdirSync(files.scratch)).toHaveLength(1);
  child.kill('SIGKILL');
  await until(() => readdirSync(files.scratch).length === 0 && server.log().includes('disconnected by user'));
});

test('what a bundle loads late works: an encrypted key, ChaCha20-Poly1305 and SFTP', async () => {
  const main = await lab();
  const server = await main.sshd({ config: ['Ciphers chacha20-poly1305@openssh.com', 'ForceCommand internal-sftp'] });
  const data = randomBytes(200_000);
  const files = project({
    's.yaml': `
      parent: lab.yaml
      steps:
        - sftp_copy: { source: data, destination: "{env:SCRATCH}/data" }
        - sftp_fetch: { source: "{env:SCRATCH}/data", destination: back }
    `,
    'lab.yaml': server.parent({ private_key: 'key', sudo_password: undefined }, { transport: 'ssh2' }),
    key: readFileSync(main.key),
    data,
  });
  chmodSync(files.path('key'), 0o600);
  execFileSync('ssh-keygen', ['-p', '-a', '1', '-P', '', '-N', 'open sesame', '-f', files.path('key')]);
  const { code, stderr } = await files.run('node', server.args, { env: { SCC_PASSPHRASE: 'open sesame' } });
  expect(code, stderr).toBe(0);
  expect(readFileSync(files.path('back')).equals(data)).toBe(true);
});

import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isRoot, lab, startProxy } from '../support/lab.ts';
import { project } from '../support/project.ts';

const untimed = (text) => text.replace(/\b\d+(\.\d)?m?s\b/g, 'T');

/** Each host's command can tell it by the last number of its address. */
const NUMBER = 'set -- $SSH_CONNECTION; n=${3##*.}';

async function fleet() {
  const server = await lab();
  const made = project({
    'hosts.ini': `
      [web]
      w2 ansible_host=127.0.0.2
      w3 ansible_host=127.0.0.3
      w4 ansible_host=127.0.0.4
      [db]
      d5 ansible_host=127.0.0.5
      [all:vars]
      ansible_port=${server.port}
      ansible_user=${server.users.deploy}
      ansible_ssh_private_key_file=${server.key}
      ansible_become_password=${server.password ?? 'unused-password'}
    `,
  });
  return { ...made, server, exec: (...args) => made.scc(['exec', '-i', 'hosts.ini', ...server.args, ...args]) };
}

test('hosts with the same result are shown once, and a failure stops no other', async () => {
  const { exec, home } = await fleet();
  const { code, stdout, stderr } = await exec(
    'all',
    '--',
    `${NUMBER}; case $n in 2) echo why >&2; exit 7 ;; 4) printf other ;; *) echo same ;; esac`,
  );
  expect([code, stdout]).toEqual([1, '== w3, d5 (2) ==\nsame\n== w4 ==\nother\n']);
  expect(untimed(stderr)).toBe(
    '== w2: stderr ==\nwhy\nerror: w2: the command exited with code 7\n✗ Failed after T: 1 failed, 3 done (exit code 1)\n',
  );
  // No journal.
  expect(readdirSync(home)).toEqual([]);
});

test('the command is no template, and its words stay as they were typed', async () => {
  const { exec } = await fleet();
  const words = ['{host}', '${{ 1 + 1 }}', 'two  words', "it's", '$HOME', '*', '--sudo', ''];
  expect(await exec('web,!w3', '-q', '--', 'printf', '[%s]', ...words)).toMatchObject({
    code: 0,
    stdout: `== w2, w4 (2) ==\n${words.map((word) => `[${word}]`).join('')}\n`,
    stderr: '',
  });
});

test.skipIf(!isRoot)("--sudo uses the inventory's password, which stays masked", async () => {
  const { exec, server, read } = await fleet();
  const { stdout } = await exec(
    'db',
    '--sudo',
    '--report',
    'r.html',
    '--',
    `id -u; echo "${server.password.replace('$', '\\$')}"`,
  );
  expect(stdout).toBe('== d5 ==\n0\n***\n');
  expect(read('r.html')).toContain('0\n***');
  expect(read('r.html')).not.toContain(server.password.slice(-13));
});

test('a host that cannot be reached is named, and gives exit code 3', async () => {
  const { server, write, scc } = await fleet();
  const closed = await startProxy(server);
  await closed.close();
  write(
    's.yaml',
    `parent: lab.yaml\nhosts: { up: { host: 127.0.0.2, port: ${server.port} }, down: { host: 127.0.0.1, port: ${closed.port} } }`,
  );
  write('lab.yaml', server.parent({ sudo_password: undefined }));
  const { code, stdout, stderr } = await scc(['exec', 's.yaml', 'all', ...server.args, '--', 'true']);
  expect([code, stdout]).toEqual([3, '== up ==\n']);
  expect(stderr).toMatch(/^error: down: .*refused.*1 done, 1 unreachable/s);
});

test('of a scenario it takes the hosts, and only the inputs that they need', async () => {
  const { scc, exists } = project({
    's.yaml': `
      variables:
        required: { way: {}, version: {}, key: { secret: true } }
      env: { VERSION: "{version}", API_TOKEN: tok-123456 }
      server: { transport: "{way}" }
      steps: [{ local: "touch ran {key}" }]
      finally: [{ local: touch ran }]
    `,
  });
  const command = ['--', 'echo "[${VERSION-}]" sesame tok-123456'];
  const env = { SCC_VAR_KEY: 'sesame' };
  expect(await scc(['exec', 's.yaml', 'all', '-q', '--var', 'way=local', ...command], { env })).toMatchObject({
    code: 0,
    stdout: '== server ==\n[] *** ***\n',
    stderr: '',
  });
  expect(exists('ran')).toBe(false);
  const { code, stderr } = await scc(['exec', 's.yaml', 'all', ...command]);
  expect([code, stderr.match(/input \w+ has no value/g)]).toEqual([2, ['input way has no value']]);
});

test("a site's hosts come from -i, and can be selected by name", async () => {
  const { scc } = project({
    's.yaml': 'site: { web: {} }\nsteps: [{ hosts: web, remote: "false" }]',
    'hosts.ini': '[web]\nw1 ansible_connection=local\nw2 ansible_connection=local\n',
  });
  expect((await scc(['exec', 's.yaml', 'w2', '-i', 'hosts.ini', '--', 'echo', 'in'])).stdout).toBe('== w2 ==\nin\n');
  expect(await scc(['exec', 's.yaml', 'web', '--', 'true'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('-i'),
  });
});

test('output past the limit is counted, and still tells hosts apart', async () => {
  const { scc } = project({ 's.yaml': 'hosts: { a: { transport: local }, b: { transport: local } }' });
  const command = 'head -c 4194304 /dev/zero; mkdir "$1/first" 2>/dev/null && echo one || echo two';
  const { bytes, stderr } = await scc(['exec', 's.yaml', 'all', '--', 'sh', '-c', command, '-', '.']);
  expect(bytes.length).toBe(2 * (4194304 + '== a ==\n\n'.length));
  expect(stderr.match(/4 bytes after the first 4 MiB are left out/g)).toHaveLength(2);
});

test.each([
  [['-i', 'hosts.ini', 'all'], 'exec needs a command'],
  [['-i', 'hosts.ini', '--', 'true'], 'exec needs a selector'],
  [['-i', 'hosts.ini', 'wbe', '--', 'true'], 'did you mean "web"?'],
  [['-i', 'hosts.ini', 'web,!web', '--', 'true'], 'leaves no host'],
  [['-i', 'absent.ini', 'all', '--', 'true'], 'there is no such file'],
  [['-i', 'hosts.ini', 'web', '--env', 'prod', '--', 'true'], '--env needs a scenario'],
])('scc exec %j is refused', async (args, message) => {
  const { scc } = project({ 'hosts.ini': '[web]\nw1 ansible_connection=local\n' });
  expect(await scc(['exec', ...args])).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});

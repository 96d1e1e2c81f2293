import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { busyBoxPath } from '../shell-target/busybox.ts';
import { casesIn, expectCasesAsAnsible, stage } from './files/compare.ts';
import { startSite } from './files/server.ts';
import { hasAnsible, playbook } from './support.ts';
import { ownName } from './trace.ts';

const hasCollections =
  (process.env.ANSIBLE_COLLECTIONS_PATH || existsSync('/usr/bin/ansible-community')) &&
  spawnSync('rsync', ['--version']).status === 0;

const play = (tasks) => `- hosts: all\n  gather_facts: false\n  tasks:${tasks}`;

describe.skipIf(!hasAnsible)('as with Ansible', { timeout: 180_000 }, () => {
  test.each(['file.yaml', 'copy.yaml', 'edits.yaml'])('the cases of %s', (name) => expectCasesAsAnsible(casesIn(name)));

  test('the cases of web.yaml', async () => expectCasesAsAnsible(casesIn('web.yaml'), { site: await startSite() }));

  test.skipIf(!hasCollections)('the cases of collections.yaml', () =>
    expectCasesAsAnsible(casesIn('collections.yaml')),
  );
});

test("a bundle on a host with BusyBox's tools leaves the same files, and --undo takes them back", async () => {
  const cases = [
    ...casesIn('file.yaml'),
    ...casesIn('copy.yaml').filter(({ copy }) => copy?.backup || copy?.remote_src),
  ];
  const [usual, small] = [stage(cases), stage(cases, {}, ownName())];
  const before = small.listings();
  const options = { target: 'node', build: ['--history'], env: { PATH: busyBoxPath(small.home) } };
  const [, ended] = await Promise.all([usual.withScc(), small.withScc([], options)]);
  expect(ended.code, ended.stderr).toBe(0);
  expect(small.listings()).toEqual(usual.listings());
  const undone = await small.withScc(['--undo'], options);
  expect(small.listings(), undone.stderr).toEqual(before);
}, 120_000);

test('in a check, an edit builds on the text that an earlier task would write', async () => {
  const site = playbook({
    'site.yml': play(`
    - file: { path: "{{ out }}/etc", state: directory }
    - copy: { dest: "{{ out }}/etc/app", content: "port=1\\n" }
    - lineinfile: { path: "{{ out }}/etc/app", regexp: ^port=, line: port=2 }`),
  });
  const { code, stderr, stdout, left } = await site.withScc(['--check', '--diff']);
  expect([code, left]).toEqual([0, {}]);
  expect(stdout + stderr).toMatch(/-port=1\n.*\+port=2/);
});

test('a link stays when the file that is to replace it is refused, and can become a copy of its target', async () => {
  const site = playbook({
    'site.yml': play(`
    - copy: { dest: "{{ out }}/kept", content: new, validate: grep -q absent %s }
      ignore_errors: true
    - copy: { src: "{{ out }}/copied", dest: "{{ out }}/copied", remote_src: true }`),
  });
  execFileSync('sh', ['-c', 'printf old >real && ln -s real kept && ln -s real copied'], { cwd: site.scratch });
  const { left, stderr } = await site.withScc();
  expect(left, stderr).toMatchObject({ kept: { target: 'real' }, copied: { text: 'old' }, real: { text: 'old' } });
});

test('hosts that edit one file of a delegate lose none of their lines', async () => {
  const { left } = await playbook({
    'site.yml': play(`
    - lineinfile: { path: "{{ out }}/all", line: "{{ inventory_hostname }}", create: true }
      delegate_to: localhost
    - authorized_key: { user: "${userInfo().username}", path: "{{ out }}/keys", key: "ssh-rsa {{ inventory_hostname }}" }
      delegate_to: localhost`),
    'hosts.ini': 'a\nb\nc\n',
  }).withScc();
  expect(left.keys.text.match(/\b\w\b/g).sort()).toEqual(['a', 'b', 'c']);
  expect(left.all.text.trim().split('\n').sort()).toEqual(['a', 'b', 'c']);
});

test('a mirror keeps what is excluded by a path from its own name, and refuses a pattern that it would misread', async () => {
  const site = playbook({
    'site.yml': play(`
    - synchronize: { src: app, dest: "{{ out }}", delete: true, rsync_opts: [--exclude=/app/data] }
    - synchronize: { src: app, dest: "{{ out }}", delete: true, rsync_opts: [--exclude=data**db] }`),
    'files/app/code': 'a',
  });
  execFileSync('sh', ['-c', 'mkdir -p app/data && touch app/data/db app/old'], { cwd: site.scratch });
  const { left, stderr } = await site.withScc();
  expect(Object.keys(left)).toEqual(['app', 'app/code', 'app/data', 'app/data/db']);
  expect(stderr).toContain('lacks --exclude=data**db');
});

test('a temporary file is private, and paths may hold ~ and variables', async () => {
  const site = playbook({
    'site.yml': play(`
    - tempfile: { path: $PLACE, prefix: a., suffix: .b }
      environment: { PLACE: "{{ out }}" }
    - tempfile: { path: "~", state: directory }
      register: made
    - copy: { dest: "{{ made.path }}/inside", content: a }`),
  });
  const { left, stderr } = await site.withScc();
  expect(Object.entries(left), stderr).toEqual([[expect.stringMatching(/^a\.\w{8}\.b$/), { mode: '600', text: '' }]]);
  const made = join(
    site.home,
    readdirSync(site.home).find((name) => name.startsWith('ansible.')),
  );
  expect([statSync(made).mode & 0o777, readdirSync(made)]).toEqual([0o700, ['inside']]);
});

test('a name with a newline cannot add a path to what find gives', async () => {
  const site = playbook({
    'site.yml': play(`
    - find: { paths: "{{ out }}/in", recurse: true }
      register: found
    - copy: { dest: "{{ out }}/found", content: "{{ found.files | map(attribute='path') | list | to_json }}" }`),
  });
  execFileSync('sh', ['-c', 'mkdir -p "in/a\n" && touch "in/a\n/81a4|0|b"'], { cwd: site.scratch });
  expect(JSON.parse((await site.withScc()).left.found.text)).toEqual(['OUT/in/a\n/81a4|0|b']);
});

test("what a bundle fetches outlasts the bundle's folder, and a later task finds it", async () => {
  const site = playbook({
    'site.yml': play(`
    - copy: { dest: "{{ out }}/key", content: a }
    - fetch: { src: "{{ out }}/key", dest: "{{ playbook_dir }}/got/", flat: true }
    - copy: { src: got/key, dest: "{{ out }}/again" }`),
  });
  const { left, stderr } = await site.withScc([], { target: 'node' });
  expect(left.again, stderr).toMatchObject({ text: 'a' });
  expect(readdirSync(join(site.away, 'got'))).toEqual(['key']);
});

test.skipIf(!hasAnsible)('a Vault file is opened, and shows in no diff', async () => {
  const site = playbook({
    'site.yml': play(`
    - copy: { src: key, dest: "{{ out }}/open" }
    - copy: { src: key, dest: "{{ out }}/closed", decrypt: false }`),
    'files/key': 'hunter2-hunter2\n',
    password: 'sesame\n',
  });
  const password = ['--vault-password-file', site.path('password')];
  await site.spawn(['ansible-vault', 'encrypt', site.path('files/key'), ...password]).done;
  const { left, stdout, stderr } = await site.withScc(['--diff', ...password]);
  expect([left.open.text, left.closed.text]).toEqual(['hunter2-hunter2\n', expect.stringMatching(/^\$ANSIBLE_VAULT;/)]);
  expect(stdout + stderr).not.toContain('hunter2');
});

test('without curl, wget makes a plain download, and any other request says what it needs', async () => {
  const address = await startSite();
  const site = playbook({
    'site.yml': play(`
    - get_url: { url: "${address}/text", dest: "{{ out }}/text" }
    - uri: { url: "${address}/text" }`),
  });
  const { left, stderr } = await site.withScc([], { env: { PATH: busyBoxPath(site.home) } });
  expect(left).toMatchObject({ text: { text: 'some text\n' } });
  expect(stderr).toContain('the program curl is not installed');
});

test('synchronize names a filter that it would not honour', async () => {
  const { code, stderr, left } = await playbook({
    'site.yml': play(`
    - synchronize: { src: app/, dest: "{{ out }}" }`),
    'app/keys/.rsync-filter': '- *\n',
  }).withScc();
  expect([code, left]).toEqual([1, {}]);
  expect(stderr).toContain('lacks .rsync-filter files');
});

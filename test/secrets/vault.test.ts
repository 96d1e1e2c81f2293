// What the real ansible-vault has encrypted.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { decrypt } from '../../src/vault/format.ts';
import { lines, NODE_TARGETS, project } from '../support/project.ts';
import { inTerminal } from '../support/terminal.ts';

const PASSWORD = 'sésame ouvre';
const PLAIN = {
  file: 'key: battery-staple\npin: 4821\n',
  value: 'horse-ünicorn',
  login: 'ansible_user: night-porter\n',
  broken: 'key: battery-staple\nkey2: "{{ stolen-glance | }}"\nkey3: "a{{stolen_glance}}"\n',
  misfit: 'ansible_port: night-porter\n',
  block: '0123456789abcdef',
};
const SECRETS = /battery-staple|BATTERY-STAPLE|horse-ünicorn|night-porter|stolen.glance/;
const OPEN = ['--vault-password-file', 'pass'];
const sealed: Record<string, string> = {};

beforeAll(() => {
  const folder = mkdtempSync(join(tmpdir(), 'scc-test-'));
  for (const [name, text] of Object.entries({ ...PLAIN, pass: `${PASSWORD}\n` }))
    writeFileSync(join(folder, name), text);
  const env = { PATH: process.env.PATH, HOME: folder, LANG: 'C.UTF-8' };
  const encrypt = (...words) =>
    execFileSync('ansible-vault', ['encrypt', ...words], { cwd: folder, env, stdio: 'ignore' });
  encrypt(...OPEN, 'file', 'login', 'broken', 'misfit', 'block');
  // With an id, the format is 1.2.
  encrypt('--vault-id', 'shop@pass', 'value');
  for (const name of Object.keys(PLAIN)) sealed[name] = readFileSync(join(folder, name), 'utf8');
  rmSync(folder, { recursive: true });
});

const tagged = (indent = '  ') => `!vault |\n${sealed.value.replace(/^(?=.)/gm, indent)}`;
const withPassword = (files) => project({ ...files, pass: `${PASSWORD}\n` });

function everythingIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return paths.flatMap((path) => (statSync(path).isFile() ? readFileSync(path, 'utf8') : [])).join('');
}

test('it opens what ansible-vault wrote, and nothing that was changed or has another password', () => {
  const password = Buffer.from(PASSWORD);
  for (const [name, text] of Object.entries(PLAIN)) expect(`${decrypt(sealed[name], password)}`).toBe(text);
  expect(`${decrypt(sealed.file.replaceAll('\n', '\r\n'), password)}`).toBe(PLAIN.file);
  expect(decrypt(sealed.file, Buffer.from('other'))).toBeUndefined();
  const changed = sealed.file.replace(/..\n$/, (end) => (end === '30\n' ? '31\n' : '30\n'));
  expect(decrypt(changed, password)).toBeUndefined();
  expect(() => decrypt(sealed.file.slice(0, -9), password)).toThrow('damaged');
});

describe('variable files', () => {
  const SCENARIO = `
    variables:
      required: { key: {}, pin: { type: integer }, logins: { type: any } }
    steps:
      - write: { content: "{key} \${{ pin + 1 }} \${{ logins[0].word }}", destination: out, mode: "0600" }
      - { name: shout, local: "echo {key} | tr a-z A-Z", capture: loud }
      - print: "{key} {pin} \${{ logins[0].name }} \${{ logins[0].word }}"
      - local: test -e go
  `;
  const files = () => ({
    's.yaml': SCENARIO,
    whole: sealed.file,
    'part.yml': `logins:\n  - name: ana\n    word: ${tagged('      ')}`,
  });
  const GIVEN = ['--var-file', 'whole', '--var-file', 'part.yml'];

  test.each(NODE_TARGETS)(
    'what comes out is used, masked, and kept from the journal and the report: %s',
    async (target) => {
      const made = withPassword(files());
      const run = await made.run(target, [...GIVEN, ...OPEN, '--report', 'report.json']);
      expect([run.code, lines(run), made.read('out')], run.stderr).toEqual([
        1,
        ['*** *** ana ***'],
        'battery-staple 4822 horse-ünicorn',
      ]);
      expect(everythingIn(made.home)).toContain('"type":"run"');
      expect(everythingIn(made.home) + run.stderr).not.toMatch(SECRETS);
      expect(made.read('report.json')).not.toMatch(/battery-staple|horse-ünicorn/);
      made.write('go', '');
      expect((await made.run(target, ['--resume'])).code).toBe(2);
      expect((await made.run(target, ['--resume', ...GIVEN, ...OPEN])).code).toBe(0);
    },
  );

  test.each([
    ['no password', [], /whole:1: it is encrypted with Ansible Vault\n.*--vault-password-file/],
    ['a wrong one', ['--vault-password-file', 's.yaml'], /whole:1: the Vault password does not open it/],
    ['a missing file', ['--vault-password-file', 'absent'], /cannot get a Vault password from absent: no such file/],
  ])('with %s nothing runs', async (_, args, message) => {
    const made = withPassword(files());
    const { code, stderr } = await made.run('node', [...GIVEN, ...args]);
    expect([code, stderr, made.exists('out')]).toEqual([2, expect.stringMatching(message), false]);
  });

  test.each([
    ['as Notepad saves it', Buffer.from(`\ufeff${PASSWORD}\r\n`, 'utf16le')],
    ['with a byte order mark', `\ufeff${PASSWORD}`],
    ['as a script', `#!/bin/sh\necho ${PASSWORD}\n`],
  ])('the password may be in a file %s, after a wrong one', async (_, content) => {
    const made = project({ ...files(), go: '', pass: content });
    chmodSync(made.path('pass'), 0o755);
    const run = await made.run('interpret', [...GIVEN, '--vault-password-file', 's.yaml', ...OPEN]);
    expect(run.code, run.stderr).toBe(0);
  });

  test.each(['whole', 'part.yml'])('a shell bundle refuses %s, and says why', async (file) => {
    const { code, stderr } = await project(files()).run('sh', ['--var-file', file]);
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(new RegExp(`${file}:\\d.*cannot open Ansible Vault data`)),
    ]);
  });

  test('a defined variable takes no value from a Vault', async () => {
    const made = withPassword({
      's.yaml': 'variables: { defined: { key: a, pin: 1 } }\nsteps: [{ local: "echo {key}" }]',
      whole: sealed.file,
    });
    const { code, stderr } = await made.run('interpret', ['--var-file', 'whole', ...OPEN]);
    expect([code, stderr]).toEqual([
      2,
      expect.stringContaining('key (from whole) is a defined variable, which cannot'),
    ]);
  });
});

describe('inventories', () => {
  const STEPS = `steps:
  - hosts: db
    steps:
      - write: { content: "{key} {pin} {dsn}", destination: out, mode: "0600" }
      - print: "{key} {pin} {dsn} {colour}"
      - local: test -e go
`;
  const SITE = `site: { db: { variables: { key: { default: wrong }, pin: { type: integer }, dsn: {}, colour: {} } } }\n${STEPS}`;
  const OWN = `inventory: hosts.ini\n${STEPS}`;
  const inventory = () => ({
    'hosts.ini': '[db]\nd ansible_connection=local colour=green\n',
    'group_vars/db/vault.yml': sealed.file,
    'host_vars/d.yml': `dsn: "pg://{{ word | upper | lower }}@db"\nword: ${tagged()}`,
  });
  const OUT = 'battery-staple 4821 pg://horse-ünicorn@db';

  test.each([
    ['a site', 'interpret', SITE, ['-i', 'hosts.ini']],
    ['a site', 'node', SITE, ['-i', 'hosts.ini']],
    ["the scenario's own", 'interpret', OWN, []],
  ])('%s, in %s: values are used, masked, and kept from the journal', async (_, target, scenario, args) => {
    const made = withPassword({ 's.yaml': scenario, ...inventory() });
    const run = await made.run(target, [...args, ...OPEN]);
    expect([run.code, lines(run), made.read('out')], run.stderr).toEqual([1, ['[d] *** *** *** green'], OUT]);
    expect(everythingIn(made.home)).toContain('"type":"run"');
    expect(everythingIn(made.home) + run.stderr).not.toMatch(SECRETS);
  });

  test('no view shows one', async () => {
    const made = withPassword({ 's.yaml': SITE, 'own.yaml': OWN, ...inventory(), 'group_vars/all': sealed.login });
    const listed = await made.run('node', ['-i', 'hosts.ini', '--list-hosts', ...OPEN]);
    expect(lines(listed)).toEqual(['d: ***@d (db)', '  key = ***', '  pin = ***', '  dsn = ***', '  colour = "green"']);
    const resolved = await made.scc(['resolve', 'own.yaml', ...OPEN]);
    expect([resolved.code, resolved.stdout]).toEqual([0, expect.stringContaining('green')]);
    expect(resolved.stdout).not.toMatch(new RegExp(`${SECRETS.source}|4821`));
  });

  test('without the password a default never takes the place of a value', async () => {
    const made = project({ 's.yaml': SITE, ...inventory() });
    const { code, stderr } = await made.run('node', ['-i', 'hosts.ini']);
    expect([code, made.exists('out')]).toEqual([2, false]);
    expect(stderr).toContain('group_vars/db/vault.yml:1: this file cannot be read: it is encrypted with Ansible Vault');
    // The file may well hold it.
    expect(stderr).not.toContain('has no pin');
  });

  test.each([
    ['a site', 'site: { db: {} }', ['-i', 'hosts.ini']],
    ["the scenario's own", 'inventory: hosts.ini', []],
  ])('%s: a fault in a setting does not quote it', async (_, hosts, args) => {
    const scenario = `${hosts}\nsteps: [{ hosts: db, remote: id }]`;
    const made = withPassword({ 's.yaml': scenario, 'hosts.ini': '[db]\nd\n', 'group_vars/db': sealed.misfit });
    const { code, stderr } = await made.scc(['check', 's.yaml', ...args, ...OPEN]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/\*{3} cannot be a port|whole number, .* \*{3}/)]);
    expect(stderr).not.toMatch(SECRETS);
  });

  test('a fault in an encrypted file quotes none of it', async () => {
    const scenario = 'inventory: hosts.ini\nsteps: [{ hosts: db, print: "{key} {key2} {key3}" }]';
    const made = withPassword({ 's.yaml': scenario, 'hosts.ini': '[db]\nd\n', 'group_vars/db': sealed.broken });
    const { code, stderr } = await made.scc(['check', 's.yaml', ...OPEN]);
    expect([code, stderr]).toEqual([2, expect.stringContaining('its Jinja, in a Vault file, fails')]);
    expect(stderr).not.toMatch(SECRETS);
  });

  test.each([
    ['its own', OWN, []],
    ['a filled site', SITE, ['-i', 'hosts.ini']],
  ])('a bundle with %s holds none, and takes each as an input', async (_, scenario, args) => {
    const made = withPassword({ 's.yaml': scenario, ...inventory(), go: '' });
    const build = (...more) => made.scc(['build', 's.yaml', '-o', 'dist/s.cjs', ...args, ...OPEN, ...more]);
    const built = await build();
    expect(built.code, built.stderr).toBe(0);
    expect(everythingIn(made.path('dist')) + built.stderr).not.toMatch(new RegExp(`${SECRETS.source}|\\b4821\\b`));
    const env = { SCC_VAR_DSN: 'pg://horse-ünicorn@db' };
    const run = await made.spawn(['node', 'dist/s.cjs', '--var-file', 'group_vars/db/vault.yml', ...OPEN], { env })
      .done;
    expect([run.code, made.read('out')], run.stderr).toEqual([0, OUT]);

    expect(await build('--embed-secrets')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('what a Vault holds'),
    });
    made.write('group_vars/all', sealed.login);
    expect(await build()).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(
        'error[E171]: this connection setting is from a Vault, and a bundle would hold it in the clear\n --> group_vars/all:1',
      ),
    });
  });

  test.each(NODE_TARGETS)('on a terminal the password is asked for once, unseen: %s', async (target) => {
    const scenario = `variables: { required: { word: {} } }\n${SITE}`;
    const made = project({ 's.yaml': scenario, ...inventory(), go: '', 'vars.yml': `word: ${tagged()}` });
    const command = [...(await made.command(target)), '-i', 'hosts.ini', '--var-file', 'vars.yml'];
    const terminal = inTerminal(command, { cwd: made.dir });
    await terminal.answer('Vault password:', `${PASSWORD}\r`);
    const { code, shown } = await terminal.done;
    expect([code, made.read('out'), shown.includes(PASSWORD)], shown).toEqual([0, OUT, false]);
  });
});

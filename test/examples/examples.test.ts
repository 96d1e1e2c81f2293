// The examples that change a system are run in on-a-machine.test.ts.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, interpret } from '../../src/index.ts';
import { isRoot, lab } from '../support/lab.ts';
import { project, ROOT, TARGETS } from '../support/project.ts';

const EXAMPLES = join(ROOT, 'examples');
const scenarioOf = (name) => readdirSync(join(EXAMPLES, name)).find((file) => file.startsWith('scenario.'));
const NAMES = readdirSync(EXAMPLES).filter((name) => !name.includes('.') && name !== 'playbook');

/** An example as it stands, under a child that names the test server and the commands that exist there. */
async function adopt(name, overrides) {
  const server = await lab();
  const scenario = project({ 's.json': '' });
  cpSync(join(EXAMPLES, name), scenario.path(name), { recursive: true });
  const host = (number) => ({ host: `127.0.0.${number}`, port: server.port, username: server.users.deploy });
  const { defined, ...rest } = overrides(scenario.scratch, host, server);
  scenario.write('lab.yaml', server.parent());
  scenario.write(
    's.json',
    JSON.stringify({ parent: [`${name}/${scenarioOf(name)}`, 'lab.yaml'], variables: { defined }, ...rest }),
  );
  return {
    ...scenario,
    left: (path) => readFileSync(join(scenario.scratch, path), 'utf8'),
    deploy: (target) => scenario.run(target, server.args, { env: server.env }),
  };
}

test.each(NAMES)('%s checks with no warning', async (name) => {
  expect(await check(scenarioOf(name), { cwd: join(EXAMPLES, name) })).toEqual({ ok: true, diagnostics: [] });
});

test('the playbook checks with no warning', async () => {
  expect(await check('site.yml', { cwd: join(EXAMPLES, 'playbook') })).toEqual({ ok: true, diagnostics: [] });
});

test.skipIf(!isRoot)(
  "the playbook's bundle configures each host, and reloads where that changed something",
  async () => {
    const server = await lab();
    const site = project({ 'site.yml': '' });
    cpSync(join(EXAMPLES, 'playbook'), site.dir, { recursive: true });
    site.write('hosts.ini', site.read('hosts.ini').replaceAll('192.0.2.1', '127.0.0.'));
    const given = {
      ansible_port: server.port,
      shop_root: `${site.scratch}/{{ inventory_hostname }}`,
      shop_reload: 'mktemp -p {{ shop_root }}/logs',
    };
    const login = ['-u', server.users.nopass, '--private-key', server.target().privateKey, ...server.args];
    const command = [...(await site.command('node')), '-i', 'hosts.ini', ...login, '-e', JSON.stringify(given)];
    for (const _ of ['first', 'second']) expect(await site.spawn(command).done).toMatchObject({ code: 0 });
    expect(readFileSync(join(site.scratch, 'web1/config/shop.conf'), 'utf8')).toBe(
      '# Ansible managed\nport = 8443\nworkers = 8\npeer = web2\n',
    );
    expect(readdirSync(join(site.scratch, 'web2/logs'))).toHaveLength(1);
  },
);

const SAVED = {
  'with a byte-order mark and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'as UTF-16': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'as big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};

test.each(NAMES)('%s plans the same run however its files were saved', async (name) => {
  async function plan(save) {
    const { dir, home } = project();
    cpSync(join(EXAMPLES, name), dir, { recursive: true });
    for (const entry of readdirSync(dir, { recursive: true }).filter((path) => path.includes('.')))
      writeFileSync(join(dir, entry), save(readFileSync(join(dir, entry), 'utf8')));
    const env = { HOME: home, SCC_VAR_archive: 'a.tgz', SCC_VAR_program: 'api' };
    const inventories = name === 'air-gap' ? ['hosts.ini'] : undefined;
    const shown = [];
    const listener = ({ type, step, detail }) =>
      void (type === 'step_started' && shown.push(`${step.source} ${detail}`));
    expect((await interpret(scenarioOf(name), { cwd: dir, env, inventories, dryRun: true, listener })).errors).toEqual(
      [],
    );
    return shown
      .join('\n')
      .replaceAll(dir, '')
      .replace(/\d{8}-\d{6}/g, 'TIME');
  }
  const clean = await plan((text) => text);
  for (const save of Object.values(SAVED)) expect(await plan(save)).toBe(clean);
});

describe.each(TARGETS)('%s', (target) => {
  test('hello needs no server', async () => {
    const scenario = project({ 'scenario.toml': '' });
    cpSync(join(EXAMPLES, 'hello'), scenario.dir, { recursive: true });
    expect(await scenario.run(target, ['--var', "who=O'Neil & co"])).toMatchObject({
      code: 0,
      stdout: "Hello, O'Neil & co!\n",
    });
  });

  test.skipIf(!isRoot)(
    'database-copy carries a dump between hosts as a second user, and leaves none there',
    async () => {
      const example = await adopt('database-copy', (scratch, host, { users }) => ({
        hosts: { production: host(2), staging: host(3) },
        env: { TMPDIR: scratch },
        defined: {
          owner: users.plain,
          dump: "printf 'rows\\0of %s' {database}",
          restore: `cat > ${scratch}/restored-{database}`,
        },
      }));
      const run = await example.deploy(target);
      expect([run.code, readdirSync(example.scratch)], run.stderr).toEqual([0, ['restored-shop']]);
      expect(example.left('restored-shop')).toBe('rows\0of shop');
    },
  );
});

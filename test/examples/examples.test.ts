import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, interpret } from '../../src/index.ts';
import { isRoot, lab } from '../support/lab.ts';
import { project, ROOT, TARGETS } from '../support/project.ts';

const EXAMPLES = join(ROOT, 'examples');
const scenarioOf = (name) => readdirSync(join(EXAMPLES, name)).find((file) => file.startsWith('scenario.'));
const NAMES = readdirSync(EXAMPLES).filter((name) => !name.includes('.'));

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
  const commands = {};
  return {
    ...scenario,
    left: (path) => readFileSync(join(scenario.scratch, path), 'utf8'),
    async deploy(target, vars = {}, ...entry) {
      commands[target] ??= await scenario.command(target);
      const given = Object.entries(vars).flatMap((pair) => ['--var', pair.join('=')]);
      return scenario.spawn([...commands[target], ...entry, ...server.args, ...given], { env: server.env }).done;
    },
  };
}

test.each(NAMES)('%s checks with no warning', async (name) => {
  expect(await check(scenarioOf(name), { cwd: join(EXAMPLES, name) })).toEqual({ ok: true, diagnostics: [] });
});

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
    const env = { HOME: home, SCC_VAR_archive: 'a.tgz', SCC_VAR_version: '1.10', SCC_VAR_program: 'api' };
    const shown = [];
    const listener = ({ type, step, detail }) =>
      void (type === 'step_started' && shown.push(`${step.source} ${detail}`));
    const entry = name === 'release' ? 'deploy' : undefined;
    expect((await interpret(scenarioOf(name), { cwd: dir, env, entry, dryRun: true, listener })).errors).toEqual([]);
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

  test.skipIf(!isRoot)('release switches to a healthy release, and back from one that is not', async () => {
    const example = await adopt('release', (scratch) => ({
      lock: `release-${target}-${process.pid}`,
      defined: {
        root: `${scratch}/shop`,
        restart: `readlink {root}/current >> ${scratch}/restarts`,
        health: 'grep -q well {root}/current/state',
      },
    }));
    const ship = (version, state) => {
      example.write('build/state', state);
      execFileSync('tar', ['-czf', example.path('app.tgz'), '-C', example.path('build'), 'state']);
      return example.deploy(target, { archive: 'app.tgz', version }, 'deploy');
    };
    const releases = join(example.scratch, 'shop/releases');
    expect((await ship('1.10', 'well')).code).toBe(0);
    expect((await ship('1.11', 'ill')).code).toBe(1);
    expect(readlinkSync(join(example.scratch, 'shop/current'))).toBe(`${releases}/1.10`);
    expect(readdirSync(releases)).toEqual(['1.10']);
    expect((await ship('1.11', 'well')).code).toBe(0);
    expect((await example.deploy(target, { version: '1.10' }, 'rollback')).code).toBe(0);
    expect(example.left('restarts').replaceAll(`${releases}/`, '')).toBe('1.10\n1.11\n1.10\n1.11\n1.10\n');
  });

  test.skipIf(!isRoot)('fleet-config reloads only the hosts whose file changed', async () => {
    const perHost = (host, number, scratch) => ({
      ...host(number),
      variables: { config: `${scratch}/web${number}.conf` },
    });
    const example = await adopt('fleet-config', (scratch, host) => ({
      hosts: { web1: perHost(host, 1, scratch), web2: perHost(host, 2, scratch) },
      defined: { validate: `test ! -e ${scratch}/refuse`, reload: 'echo reloading' },
    }));
    expect((await example.deploy(target)).stdout.split('\n').sort()).toEqual([
      '',
      '[web1] reloading',
      '[web2] reloading',
    ]);
    expect(example.left('web2.conf')).toMatch(/server_name web2\.example\.com;.*16m;.*:8081;.*Host \$host;/s);
    writeFileSync(join(example.scratch, 'web1.conf'), 'edited by hand');
    writeFileSync(join(example.scratch, 'refuse'), '');
    expect([(await example.deploy(target)).code, example.left('web1.conf')]).toEqual([1, 'edited by hand']);
    rmSync(join(example.scratch, 'refuse'));
    expect(await example.deploy(target)).toMatchObject({ code: 0, stdout: '[web1] reloading\n' });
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

  test.skipIf(!isRoot)('rolling stops at the first unhealthy host, and rolls back only there', async () => {
    const names = ['api1', 'api2', 'api3', 'api4'];
    const example = await adopt('rolling', (scratch, host) => ({
      hosts: Object.fromEntries(
        names.map((name, index) => [name, { ...host(index + 1), variables: { installed: `${scratch}/${name}` } }]),
      ),
      defined: { restart: 'true', health: 'case $SSH_CONNECTION in *" 127.0.0.2 "*) false;; esac' },
    }));
    for (const name of names) writeFileSync(join(example.scratch, name), 'old');
    example.write('api', 'new');
    expect((await example.deploy(target, { program: 'api' })).code).toBe(1);
    expect(names.map(example.left)).toEqual(['new', 'old', 'old', 'old']);
  });
});

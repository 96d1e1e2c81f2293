import { describe, expect, test } from 'vitest';
import { lab } from '../support/lab.ts';
import { checkYaml, lines, project, RUNTIMES, runYaml, TARGETS } from '../support/project.ts';
import { down, errorsOf, fleet, rowsOf, TOUCH } from './support.ts';

const SIZED = { big: { variables: { workers: 8 } }, small: { variables: { workers: 1 } } };
const ENOUGH = { that: ['workers >= least', 'facts.cpus > 0'], message: '${{ host.name }} needs {least} workers' };
const LEAST = { required: { least: { type: 'integer', default: 2 } } };

describe.each(TARGETS)('%s', (target) => {
  test('one host that does not meet them keeps all untouched', async () => {
    const site = await fleet(SIZED, { variables: LEAST, requires: [ENOUGH], steps: [{ hosts: 'all', remote: TOUCH }] });
    const run = await site.run(target);
    expect(run.code).toBe(2);
    expect(run.stderr).toContain('error: small: small needs 2 workers: `workers >= least` is false\n');
    expect(run.stderr).toContain('workers is 1\n');
    expect(site.touched()).toEqual([]);
    expect(await site.run(target, ['--var', 'least=1'])).toMatchObject({ code: 0 });
    expect(site.touched()).toEqual(['big', 'small']);
  });

  test('under --no-preflight they hold before the first step of each host', async () => {
    const steps = [
      {
        hosts: 'all',
        batch: 1,
        steps: [{ local: `${TOUCH}.here` }, { remote: TOUCH }],
        finally: [{ remote: `${TOUCH}.end` }],
      },
    ];
    const site = await fleet(SIZED, { variables: LEAST, requires: [ENOUGH], steps });
    const run = await site.run(target, ['--no-preflight']);
    expect(run.code).toBe(1);
    expect(run.stderr).not.toContain('Preflight');
    expect(errorsOf(run)[0]).toBe('small: small needs 2 workers: `workers >= least` is false');
    expect(site.touched()).toEqual(['big', 'big.end', 'big.here']);
  });

  test('one that reads nothing of a host is tested once, even with no hosts', async () => {
    const scenario = `
      variables: { required: { token: { secret: true } } }
      requires: [{ that: token.startsWith("sk-") }]
      steps: [{ print: ran }]`;
    for (const args of [[], ['--no-preflight']]) {
      const run = await runYaml(target, scenario, args, { env: { SCC_VAR_TOKEN: 'battery-staple' } });
      expect(run).toMatchObject({ code: 2, stdout: '' });
      expect(errorsOf(run)).toEqual(['a requirement is not met: `token.startsWith("sk-")` is false']);
      expect(run.stderr).not.toContain('battery');
    }
    expect(lines(await runYaml(target, scenario, [], { env: { SCC_VAR_TOKEN: 'sk-12345' } }))).toEqual(['ran']);
  });
});

describe.each(RUNTIMES)('%s', (target) => {
  test('they hold for a host that only the run can name', async () => {
    const site = await fleet(SIZED, {
      variables: LEAST,
      requires: [ENOUGH],
      steps: [
        { local: 'echo small', capture: 'chosen' },
        { hosts: '{chosen}', remote: TOUCH },
      ],
    });
    const run = await site.run(target);
    expect(run.code).toBe(1);
    expect(errorsOf(run)).toEqual(['small: small needs 2 workers: `workers >= least` is false']);
    expect(site.touched()).toEqual([]);
  });

  test("they hold for a provider's hosts", async () => {
    const folder = project({
      's.yaml': `
        providers: { cloud: { checkout: cat hosts.json } }
        requires: [{ hosts: cloud, that: host.name !== "old" }]
        steps:
          - checkout: cloud
          - { hosts: cloud, batch: 1, print: ran }`,
      'hosts.json': '[{"name": "new", "host": "127.0.0.1"}, {"name": "old", "host": "127.0.0.1"}]',
    });
    const run = await folder.run(target);
    expect(run).toMatchObject({ code: 1, stdout: '[new] ran\n' });
    expect(run.stderr).toContain('unknown: the hosts of the provider cloud are not there yet');
    expect(errorsOf(run)).toEqual(['old: a requirement is not met: `host.name !== "old"` is false']);
  });

  test('a step on this machine may start the host whose facts they read', async () => {
    const folder = project({
      's.yaml': `
        hosts: { vm: { transport: [sh, -c, "test -e started && exec sh", sh] } }
        requires: [{ that: facts.cpus > 9999 }]
        steps: [{ hosts: vm, steps: [{ local: sh start.sh }, { remote: touch ran }] }]`,
      'start.sh': 'touch started',
    });
    const run = await folder.run(target);
    expect(rowsOf(run)).toEqual(['vm unknown - - - -']);
    expect(errorsOf(run)).toEqual(['vm: a requirement is not met: `facts.cpus > 9999` is false']);
    expect([folder.exists('started'), folder.exists('ran')]).toEqual([true, false]);
  });

  test('a delegate is checked whatever --limit says, and so are the hosts of a site', async () => {
    const { port, key, users, args } = await lab();
    const folder = project({
      's.yaml': `
        credentials: { username: ${users.plain}, private_key: ${key} }
        site: { web: {}, lb: { max: 1, variables: { licensed: { type: boolean } } } }
        requires: [{ hosts: lb, that: licensed }]
        steps: [{ hosts: web, steps: [{ delegate: lb, remote: "true" }, { remote: "true" }] }]`,
      'hosts.ini': `
        [web]
        w1 ansible_host=127.0.0.2 ansible_port=${port}
        w2 ansible_host=127.0.0.1 ansible_port=${(await down()).port}
        [lb]
        gate ansible_host=127.0.0.3 ansible_port=${port} licensed=false`,
    });
    const run = (...more) => folder.run(target, [...args, '-i', 'hosts.ini', ...more]);
    expect(await run()).toMatchObject({ code: 3 });
    const limited = await run('--limit', 'w1');
    expect([limited.code, ...rowsOf(limited)]).toEqual([2, 'w1 ok - - - -', 'gate ok - - - failed']);
    const hasty = await run('--limit', 'w1', '--no-preflight');
    expect([hasty.code, ...errorsOf(hasty)]).toEqual([1, 'gate: a requirement is not met: `licensed` is false']);
  });

  test('a selector that an input spoils refuses the run', async () => {
    const site = await fleet(
      { db: await down() },
      {
        variables: { required: { group: {} } },
        requires: [{ hosts: '{group}', that: 'false' }],
        steps: [{ print: 'ran' }],
      },
    );
    const run = await site.run(target, ['--var', 'group=bd']);
    expect(run).toMatchObject({ code: 2, stdout: '' });
    expect(errorsOf(run)).toEqual(['requires: no host matches "bd"']);
  });
});

test('they are checked when compiling', async () => {
  const { code, stdout, stderr } = await checkYaml(`
    hosts: { web: { variables: { workers: 2 } }, db: {} }
    requires:
      - { that: workers > 1 }
      - { that: workers > 1, hosts: web }
      - { that: facts.cpu > 1 }
      - { that: facts.cpus, hosts: wbe }
      - { that: later === "a" }
      - { message: nothing }
    steps: [{ local: echo a, capture: later }, { print: "{later}" }]`);
  expect(code).toBe(2);
  const places = [...(stdout + stderr).matchAll(/s\.yaml:(\d+)/g)].map(([, line]) => Number(line));
  expect([...new Set(places)].filter((line) => line > 2 && line < 9).sort()).toEqual([3, 5, 6, 7, 8]);
});

test.each(['node', 'sh'])('inspect shows them in a %s bundle, which it can build again', async (target) => {
  const site = await fleet(SIZED, {
    variables: LEAST,
    requires: [{ ...ENOUGH, hosts: 'big' }],
    steps: [{ hosts: 'all', when: 'least > 1', sudo: '${{ host.name }}', remote: TOUCH }],
  });
  const { code, stdout } = await site.scc(['inspect', (await site.command(target))[1]]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/Requires:\n.*\n +hosts: big\n.*workers >= least.*needs \{least\} workers/s);
  expect(stdout).toContain('it holds no other code');
});

import { execFileSync } from 'node:child_process';
import { cpus, hostname, release, totalmem } from 'node:os';
import { describe, expect, test } from 'vitest';
import { isRoot } from '../support/lab.ts';
import { machine } from '../support/machine.ts';
import { checkYaml, project, RUNTIMES, TARGETS } from '../support/project.ts';

const here = (steps, rest = {}) =>
  project({ 's.yaml': JSON.stringify({ server: { transport: 'local' }, steps, ...rest }) });

const onMachine = (steps) => project({ 's.yaml': JSON.stringify({ parent: 'machine.yaml', steps }) });

const shown = (expression) => ({ print: `\${{ ${expression} }}` });

/** A `uname` that notes each call, and tells the host's name from the file `name`. */
function withWatchedUname(scenario) {
  scenario.write('name', 'first');
  scenario.write(
    'bin/uname',
    `#!/bin/sh\necho "flag $1" >>${scenario.dir}/calls\n[ "$1" != -n ] || exec cat ${scenario.dir}/name\nexec /bin/uname "$@"`,
  );
  execFileSync('chmod', ['+x', `${scenario.dir}/bin/uname`]);
  return { env: { PATH: `${scenario.dir}/bin:${process.env.PATH}` } };
}

test('a fact that there is not, or that is read apart from a host, is a compile error', async () => {
  const { code, stderr } = await checkYaml(`
    hosts: { web: { host: web.example.com } }
    variables: { defined: { early: "\${{ facts.arch }}" } }
    sequences:
      tune: { inputs: { workers: { default: "\${{ facts.cpus }}" } }, steps: [{ print: "{workers}" }] }
    steps:
      - print: \${{ facts.kernel }} {early}
      - hosts: web
        steps:
          - print: \${{ facts.os.famly }} \${{ facts.memory }}
          - { print: many, when: facts.cpus > "2" }
          - { print: debian, when: 'ansible_os_family === "Debian"' }
  `);
  expect(code).toBe(2);
  await expect(stderr.match(/^error.*(\n(?!error).*)*/gm).join('\n')).toMatchFileSnapshot('messages.txt');
});

describe.each(TARGETS)('%s', (target) => {
  test('the facts of this machine are what Node says of it', async () => {
    const steps = ['facts.hostname', 'facts.kernel', 'facts.cpus + 0', 'facts.memory_mb'].map(shown);
    const { stdout, stderr } = await here(steps).run(target, ['-q']);
    const memory = Math.floor(totalmem() / 2 ** 20);
    expect(stdout, stderr).toBe(`${hostname().split('.')[0]}\n${release()}\n${cpus().length}\n${memory}\n`);
  });

  test('only those that are read are gathered, and again only after what may have changed them', async () => {
    const both = { print: '${{ facts.hostname }} ${{ facts.kernel !== "" }}' };
    const scenario = here([
      both,
      both,
      { remote: 'true', read_only: true },
      both,
      { remote: 'echo second >name' },
      both,
      { write: { content: 'third\n', destination: 'name', remote: true } },
      both,
    ]);
    const { stdout, stderr } = await scenario.run(target, ['-q', '--local'], withWatchedUname(scenario));
    expect(stdout, stderr).toBe('first true\nfirst true\nfirst true\nsecond true\nthird true\n');
    const calls = scenario.read('calls').split('\n');
    expect(['-n', '-r', '-m'].map((flag) => calls.filter((call) => call === `flag ${flag}`).length)).toEqual([3, 2, 0]);
  });

  test('a retry, a loop and a sequence see what their own steps have changed', async () => {
    const rename = (name) => ({ remote: `echo ${name} >name` });
    const scenario = here(
      [
        { ...rename('try${{ attempt }}'), retry: { attempts: 5, until: 'facts.hostname === "try2"' } },
        shown('facts.hostname'),
        { ...rename('{item}'), for_each: ['a', 'b', 'c'], until: 'facts.hostname === "b"' },
        shown('facts.hostname'),
        { sequence: 'renamed', capture: 'returned' },
        { print: '{returned}' },
        { name: 'judged', ...rename('last'), changed_when: 'facts.hostname === "last"' },
        shown('steps.judged.changed'),
      ],
      { sequences: { renamed: { steps: [rename('inner')], returns: '${{ facts.hostname }}' } } },
    );
    const { stdout, stderr } = await scenario.run(target, ['-q', '--local'], withWatchedUname(scenario));
    expect(stdout, stderr).toBe('try2\nb\ninner\ntrue\n');
  });

  test('`on-fail` sees the host as a rollback has left it', async () => {
    const steps = [
      { write: { content: 'new\n', destination: 'name', remote: true } },
      shown('facts.hostname'),
      { assert: 'facts.hostname === "first"' },
    ];
    const scenario = here([{ rollback: true, steps, 'on-fail': [shown('facts.hostname')] }]);
    const { stdout, stderr } = await scenario.run(target, ['-q', '--local'], withWatchedUname(scenario));
    expect(stdout, stderr).toBe('new\nfirst\n');
  });

  test('a host that is out of reach fails only a step that does read a fact, and a dry run asks none', async () => {
    const scenario = project({
      's.yaml': JSON.stringify({
        server: { transport: ['false'] },
        steps: [{ ...shown('facts.arch'), when: 'env.NEVER === "1"' }, { print: 'before' }, shown('facts.arch')],
      }),
    });
    const real = await scenario.run(target, ['-q']);
    expect([real.stdout, real.code], real.stderr).toEqual(['before\n', 3]);
    const dry = await scenario.run(target, ['--dry-run']);
    expect(dry.stdout + dry.stderr).toContain('<unknown: facts.arch>');
    expect(dry.code).toBe(0);
  });

  test('a Jinja template reads facts, and a declared variable of that name wins', async () => {
    const scenario = here([
      { write: { template: 't.j2', destination: 'out' } },
      { variables: { facts: 'mine' }, print: '{facts} ${{ scc.facts.cpus }}' },
    ]);
    scenario.write('t.j2', 'workers {{ facts.cpus * 2 }}{% if facts.os.id %} known{% endif %}');
    const { stdout, stderr } = await scenario.run(target, ['-q']);
    expect(stdout, stderr).toBe(`mine ${cpus().length}\n`);
    expect(scenario.read('out').trim()).toBe(`workers ${cpus().length * 2} known`);
  });
});

describe.skipIf(!isRoot).each(RUNTIMES)('on a machine (%s)', (target) => {
  test('packages, services and mounts follow the operations, and a check says that they depend on them', async () => {
    const box = await machine();
    box.sh('ip address add 192.0.2.7/24 dev lo; ip address add 2001:db8::7/64 dev lo');
    const state = {
      print:
        '${{ "memcached" in facts.packages }} ${{ facts.services.cron }} ${{ facts.services.sshd.running }} ' +
        '${{ facts.mounts.filter(m => m.path === "/srv/a b").map(m => [m.type, m.size_mb, m.options.includes("ro")]) }}',
    };
    const scenario = onMachine([
      { print: '${{ facts.os }} ${{ facts.init }} ${{ facts.package_manager }} ${{ facts.addresses }}' },
      state,
      { package: ['memcached'], sudo: true },
      { service: { name: 'cron', state: 'stopped' }, sudo: true },
      { mount: { path: '/srv/a b', source: 'tmpfs', type: 'tmpfs', options: 'ro,size=8m' }, sudo: true },
      state,
      shown('facts.packages.memcached.version'),
    ]);
    const system = box.sh('. /etc/os-release; printf \'"version":"%s","codename":"%s"\' $VERSION_ID $VERSION_CODENAME');
    const before = [
      `{"id":"debian","family":"debian",${system}} systemd apt ["192.0.2.7","2001:db8::7"]`,
      'false {"running":true,"enabled":true} true []',
    ];
    const check = await box.run(scenario, target, ['--check']);
    expect(check.stdout.split('\n'), check.stderr).toEqual([...before, '']);
    expect(check.stderr).toContain('<unknown: facts.packages>');

    const { stdout, stderr } = await box.run(scenario, target, ['-q']);
    expect(stdout.split('\n'), stderr).toEqual([
      ...before,
      'true {"running":false,"enabled":true} true [["tmpfs",8,true]]',
      box.sh("dpkg-query --show --showformat '${Version}' memcached"),
      '',
    ]);
  });

  test('under OpenRC and dnf, and under BusyBox alone', async () => {
    const openrc = await machine('openrc');
    openrc.sh('rc-update add cron default');
    const managers = { print: '${{ facts.init }} ${{ facts.package_manager }} ${{ facts.services?.cron ?? "none" }}' };
    const first = await openrc.run(onMachine([managers]), target, ['-q']);
    expect(first.stdout, first.stderr).toBe('openrc dnf {"running":false,"enabled":true}\n');

    const busybox = await machine('busybox');
    const all = shown('Object.keys(facts).join(" ")');
    const second = await busybox.run(onMachine([managers, shown('facts.os.family'), all]), target, ['-q']);
    expect(second.stdout.split('\n'), second.stderr).toEqual([
      'unknown unknown none',
      'busybox',
      'os arch kernel hostname fqdn cpus memory_mb addresses mounts init package_manager',
      '',
    ]);
  });
});

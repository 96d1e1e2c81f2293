import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isRoot, lab } from '../support/lab.ts';
import { lines, project } from '../support/project.ts';
import { scripted } from './support.ts';

const PLAIN = 'steps: [{ print: ran }]';

test('a script with no site says why it takes no inventory, and carries no reader', async () => {
  const script = await scripted(PLAIN);
  for (const args of [['-i', 'a,'], ['-ia,'], ['--inventory=hosts.ini'], ['--inventory-template'], ['--list-hosts']])
    expect(await script.run(args)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('hosts were fixed when it was built'),
    });
  expect((await script.run(['--help'])).stdout).not.toMatch(/inventory|vault/);
  expect(script.read('../away/bundle.sh')).not.toMatch(/read_site|add_site_host/);
});

test.each([PLAIN, `site: { web: {} }\n${PLAIN}`])('a Vault password is refused with the reason', async (text) => {
  const run = await project({ 's.yaml': text }).run('sh', ['--vault-password-file', 'pass']);
  expect(run).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('takes a key only as an argument'),
  });
});

const FLEET = {
  's.yaml': `
    variables:
      defined: { role: none, region: eu }
    providers:
      pool: { checkout: 'echo ''{"name": "lent", "transport": "local"}''', checkin: "true" }
    site:
      all: { variables: { role: { default: plain }, token: { secret: true, optional: true } } }
      web:
        variables:
          ports: { type: list, items: { type: integer }, default: [80] }
          label: { default: '\${{ host.name }}-{role}-{region}' }
          id: { default: '\${{ uuid() }}' }
    steps:
      - hosts: web
        batch: 1
        steps:
          - remote: echo {role} {label} {ports} {optional:token}
          - print: \${{ toJson(host) }} {username}
          - { write: { template: page.j2, destination: "{env:SCRATCH}/page" } }
          - local: cat {env:SCRATCH}/page
      - { hosts: web, write: { content: "{id}", destination: '{env:SCRATCH}/\${{ host.name }}' } }
      - { hosts: web, batch: 1, assert: 'id === readFile(env.SCRATCH + "/" + host.name)' }
      - checkout: pool
      - { hosts: "all,!web", batch: 1, print: "{role}" }
      - print: \${{ role }} \${{ inventory("all").map(h => h.name + h.tags) }}
      - { hosts: all, batch: 1, remote: 'test \${{ host.name }} != w3' }
  `,
  'page.j2': '{{ role | upper }} {% for port in ports %}{{ port + 1 }};{% endfor %}\n',
  'hosts.ini': `
    [web]
    w1 ansible_host=192.0.2.1 ansible_port=2200 role="it's $(id) {region}" ports=80,443
    w2 token=correct-horse
    w3
    [canary]
    w3
    w1
    [all:vars]
    ansible_connection=local
    ansible_user=deploy
  `,
  'more.yml': 'db:\n  hosts:\n    d1: { role: base }\n',
};

test.each([[[]], [['--limit', 'canary,d1']], [['--dry-run']]])(
  'hosts from -i behave as in Node, with %j',
  async (args) => {
    const folder = project(FLEET);
    const told = async (target) => {
      const given = ['-i', 'hosts.ini', '--inventory', 'more.yml', '--format', 'json', '--report', 'report.json'];
      const run = await folder.run(target, [...given, ...args]);
      const events = lines(run).map((line) => JSON.parse(line));
      expect(run.stdout + folder.read('report.json')).not.toContain('correct-horse');
      return {
        code: run.code,
        output: events.flatMap(({ type, step, text }) => (type === 'output' ? `${step.key} ${text}` : [])),
        steps: events
          .flatMap(({ type, step, status }) => (type === 'step_finished' ? `${step.key} ${status}` : []))
          .sort(),
        hosts: [events.at(-1).hosts, JSON.parse(folder.read('report.json')).hosts],
      };
    };
    const expected = await told('interpret');
    expect(expected.code).toBe(args[0] === '--dry-run' ? 0 : 1);
    expect(expected.steps.length).toBeGreaterThan(10);
    if (expected.code === 1) expect(expected.output.join()).toContain("IT'S $(ID) {REGION} 81;444;");
    expect(await told('sh')).toEqual(expected);
  },
);

test.skipIf(!isRoot)(
  "an inventory's login, sudo password and jump host are used, and else the scenario's",
  async () => {
    const server = await lab();
    const gate = await server.sshd();
    const folder = project({
      's.yaml': `
      credentials: { username: ${server.users.plain}, private_key: ${server.key} }
      site: { web: {}, gates: {} }
      steps:
        - { hosts: web, remote: id -un }
        - { hosts: web, remote_sudo: id -un }
        - { hosts: gates, remote: id -un }
    `,
      'hosts.ini': `
      [gates]
      gate ansible_host=127.0.0.1 ansible_port=${gate.port}
      [web]
      w1 ansible_host=127.0.0.2 ansible_port=${server.port} ansible_user=${server.users.deploy}
      [web:vars]
      ansible_become_password="{{ lookup('env', 'LAB_PASSWORD') }}"
      ansible_ssh_common_args='-J gate'
    `,
    });
    const args = ['-i', 'hosts.ini', '--accept-new-host-keys'];
    const run = await folder.run('sh', args, { env: server.env });
    expect(lines(run), run.stderr).toEqual([
      `[w1] ${server.users.deploy}`,
      '[w1] root',
      `[gate] ${server.users.plain}`,
    ]);
    const connections = () => gate.log().match(/Accepted publickey/g).length;
    const before = connections();
    expect((await folder.run('sh', [...args, '--limit', 'w1'], { env: server.env })).code).toBe(0);
    expect(connections()).toBeGreaterThan(before);
  },
);

test('--history and --undo take their hosts from -i too', async () => {
  const folder = project({
    's.yaml': `
      history: true
      site: { web: {} }
      steps:
        - { hosts: web, write: { content: new, destination: '{env:SCRATCH}/\${{ host.name }}', remote: true } }
    `,
    'hosts.ini': '[web]\nw[1:2] ansible_connection=local\n',
  });
  const command = await folder.command('sh');
  const run = (...args) => folder.spawn([...command, ...args]).done;
  expect((await run('-i', 'hosts.ini')).code).toBe(0);
  expect(await run('--undo')).toMatchObject({ code: 2, stderr: expect.stringContaining('give one with -i') });
  expect((await run('-i', 'hosts.ini', '--history', '--limit', 'w2')).stdout.match(/^w\d/gm)).toEqual(['w2']);
  expect(readdirSync(folder.scratch)).toEqual(['w1', 'w2']);
  expect((await run('-i', 'hosts.ini', '--undo')).code).toBe(0);
  expect(readdirSync(folder.scratch)).toEqual([]);
});

test.each(['x\\tdb', 'x\\n2\\tdb'])('a group called "%s" puts no host into the group db', async (group) => {
  const run = await project({
    's.yaml': 'site: { web: {}, db: { min: 0 } }\nsteps: [{ hosts: db, print: ran }]',
    'hosts.yml': `web:\n  hosts: { w1: , w2: }\n"${group}":\n  hosts: { w1: }\n`,
  }).run('sh', ['-i', '../project/hosts.yml']);
  expect(run).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(`hosts.yml:3: a shell bundle cannot have a group called "${group}"`),
  });
});

test('a step with `once` writes no password of a host to the working folder', async () => {
  const folder = project({
    's.yaml': `
      site: { web: {} }
      steps:
        - hosts: web
          steps:
            - { once: true, local: echo fine, capture: word }
            - local: cat "$TMPDIR"/scc.*/once.*.results | tr a-z A-Z
    `,
    'hosts.ini': '[web]\nw[1:2] ansible_password=correct-horse\n',
  });
  const run = await folder.run('sh', ['-q', '-i', '../project/hosts.ini'], { env: { TMPDIR: folder.scratch } });
  expect(run.stdout, run.stderr).toContain('FINE');
  expect(run.stdout).not.toContain('HORSE');
});

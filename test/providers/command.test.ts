import { describe, expect, test } from 'vitest';
import { readListing } from '../../src/runtime/providers/listing.ts';
import { lab } from '../support/lab.ts';
import { project, RUNTIMES, TARGETS } from '../support/project.ts';

const TWO = '[{"name":"a","transport":["env"],"id":1.10},{"name":"b","transport":["env"]}]';

const pool = (steps, { listing = TWO, checkout = 'cat hosts.json', checkin = 'echo "$SCC_HOSTS" >>released' } = {}) =>
  project({
    's.yaml': `providers:\n  pool: ${JSON.stringify({ checkout, checkin })}\nsteps:\n${steps}\n`,
    'hosts.json': listing,
  });

describe.each(TARGETS)('%s', (target) => {
  test('hosts join under the tag, are reached over SSH, and go back after a failure', async () => {
    const server = await lab();
    const first = { name: 'a', ip: '127.0.0.2', port: server.port, tags: ['web'], password: 'hunter2hunter2', id: 7 };
    const files = project({
      's.yaml': `
        parent: lab.yaml
        providers:
          cloud:
            checkout: echo "making $size" >&2; cat hosts.json
            checkin: (echo "$SCC_PROVIDER $SCC_HOSTS $size"; cat) >>released
        steps:
          - checkout: { provider: cloud, with: { size: large } }
          - { hosts: cloud, batch: 1, remote: 'set -- $SSH_CONNECTION; echo $3 hunter2hunter2' }
          - checkin: { provider: cloud, hosts: web }
          - { hosts: cloud, remote: exit 4 }
      `,
      'lab.yaml': server.parent(),
      'hosts.json': JSON.stringify([first, `127.0.0.3:${server.port}`]),
    });
    const { code, stdout, stderr } = await files.run(target, server.args, { env: server.env });
    expect(stderr).toContain('making large');
    expect([code, stdout]).toEqual([1, '[a] 127.0.0.2 ***\n[127.0.0.3] 127.0.0.3 ***\n']);
    expect(files.read('released').split('\n')).toEqual([
      'cloud a large',
      JSON.stringify([first]),
      'cloud 127.0.0.3 large',
      JSON.stringify([{ host: `127.0.0.3:${server.port}`, name: '127.0.0.3' }]),
      '',
    ]);
  });
});

test.for(RUNTIMES)('Ctrl-C releases the hosts, even those of a checkout that had not finished (%s)', async (target) => {
  const busy = pool(`  - checkout: pool\n  - { hosts: a, remote: 'echo bu""sy; sleep 60' }`);
  const slow = pool('  - checkout: pool', { checkout: 'cat hosts.json; echo bu""sy >&2; sleep 60' });
  for (const files of [busy, slow]) {
    const { child, sees, done } = await files.start(target);
    await sees('busy');
    child.kill('SIGINT');
    expect([(await done).code, files.read('released')]).toEqual([130, 'a b\n']);
  }
});

test.for(RUNTIMES)(
  'keep and a dry run release nothing, and a checkin that names host runs once for each (%s)',
  async (target) => {
    const kept = pool('  - checkout: { provider: pool, keep: true }');
    expect((await kept.run(target)).stderr).toContain('keeping a, b of pool');
    const dry = pool('  - checkout: pool\n  - { hosts: pool, remote: "true" }', { checkout: 'touch released' });
    expect((await dry.run(target, ['--dry-run'])).code).toBe(0);
    expect([kept.exists('released'), dry.exists('released')]).toEqual([false, false]);

    const checkin = 'echo "one ${{ host.name }}" >>released';
    const each = pool('  - checkout: pool\n  - checkin: pool\n  - checkin: pool', { checkin });
    expect([(await each.run(target)).code, each.read('released')]).toEqual([0, 'one a\none b\n']);
  },
);

test.for(RUNTIMES)(
  'a release that fails fails the run, and a bad host is released with the good ones (%s)',
  async (target) => {
    const stuck = await pool('  - checkout: pool', { checkin: 'echo locked >&2; exit 9' }).run(target);
    expect(stuck.code).toBe(1);
    expect(stuck.stderr).toContain(
      'pool still holds a, b for this run: the checkin command of pool exited with code 9: locked',
    );

    const bad = pool('  - checkout: pool', { listing: '[{"name":"a"},{"name":"b","port":"ssh"}]' });
    expect((await bad.run(target)).stderr).toContain('the port of b, from pool,');
    expect(bad.read('released')).toBe('a b\n');
  },
);

test.for(RUNTIMES)(
  'a host cannot have its own value of a variable that is spliced into its commands (%s)',
  async (target) => {
    const listing = '[{"name":"a","transport":["env"],"vars":{"root":"/mine"}}]';
    const using = (hole) =>
      pool(`  - checkout: pool\n  - { hosts: pool, remote: 'echo ${hole}' }\nvariables: { defined: { root: /srv } }`, {
        listing,
      });
    const spliced = using('{root}');
    const { code, stderr } = await spliced.run(target);
    expect([code, spliced.read('released')]).toEqual([1, 'a\n']);
    expect(stderr).toContain(
      'the host a has its own `root`, but the defined variable of that name is compiled into commands',
    );
    expect((await using('${{ root }}').run(target)).stdout).toBe('[a] /mine\n');
  },
);

test.each([
  ['["deploy@a.test:2222"]', ['a.test deploy a.test 2222']],
  ['{"hosts":[{"hostname":"a","ip":"::1","user":"root"}],"cost":3}', ['a root ::1']],
  ['{"a":{"address":"a.test"},"b":"b.test"}', ['a a.test', 'b b.test']],
  ['[info] booting\n{\n "host": "a.test"\n}\n', ['a.test a.test']],
  ['{"name":"a"}\nwaiting\n{"name":"b"}\n', ['a', 'b']],
  ['["h:1","h:2"]', ['h:1 h 1', 'h:2 h 2']],
  ['', 'printed nothing'],
  ['[]', 'printed no hosts'],
  ['[{"name":"a"},', 'printed no valid JSON'],
  ['{"error":"quota exceeded"}', 'printed a host with no name or address (number 1)'],
])('the listing %j', (text, expected) => {
  const { entries, fault } = readListing(text, 'p');
  const hosts = entries.map(({ name, fields }) => [name, fields.username, fields.host, fields.port].filter(Boolean));
  const found = fault?.error.message.replace('the checkout command of p ', '') ?? hosts.map((host) => host.join(' '));
  expect(found).toEqual(expected);
});

test.for(RUNTIMES)("a line break in a value does not turn on errexit for a provider's command (%s)", async (target) => {
  const files = project({
    's.yaml': `
      variables: { required: { note: { default: "one\\ntwo" } } }
      providers: { pool: { checkout: 'test -z {note}; cat hosts.json' } }
      steps: [{ checkout: pool }, { hosts: a, print: here }]
    `,
    'hosts.json': TWO,
  });
  expect(await files.run(target)).toMatchObject({ code: 0, stdout: '[a] here\n' });
});

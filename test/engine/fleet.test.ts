import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { freePort } from '../support/lab/servers.ts';
import { lab } from '../support/lab.ts';
import { dedent, lines, project, TARGETS } from '../support/project.ts';

/** Hosts a to d on the test server, and a `down` that nothing listens on. */
async function fleet(yaml) {
  const server = await lab();
  const host = (number, more) => ({ host: `127.0.0.${number}`, port: server.port, ...more });
  const hosts = {
    a: host(2, { tags: ['web'], variables: { slot: 'one' } }),
    b: host(3, { tags: ['web'], variables: { slot: 'two' } }),
    c: host(4, { tags: ['web', 'canary'], variables: { slot: 'three' } }),
    d: host(5, { tags: ['db'] }),
    down: { host: '127.0.0.1', port: await freePort() },
  };
  const scenario = project({
    's.yaml': `parent: [lab.yaml, hosts.yaml]\n${dedent(yaml)}`,
    'hosts.yaml': JSON.stringify({ hosts }),
    'lab.yaml': server.parent(),
  });
  return {
    run: (target, args = []) => scenario.run(target, [...server.args, ...args], { env: server.env }),
    marks: () => readdirSync(scenario.scratch).sort(),
  };
}

describe.each(TARGETS)('%s', (target) => {
  test('selects by name, tag, glob, regex, exclusion and expression', async () => {
    const { run } = await fleet(`
      variables:
        defined: { chosen: [d, a] }
      steps:
        - { hosts: [web, "!canary"], max_parallel: 1, print: tag }
        - { hosts: "do*", print: glob }
        - { hosts: "/^[cd]$/", max_parallel: 1, print: regex }
        - { hosts: "\${{ chosen }}", max_parallel: 1, print: computed }
        - { hosts: [all, "!web", "!down"], print: rest }
    `);
    expect(lines(await run(target))).toEqual([
      ...['[a] tag', '[b] tag', '[down] glob', '[c] regex', '[d] regex', '[d] computed', '[a] computed', '[d] rest'],
    ]);
  });

  test('each host keeps its values and records, and sequences see the host', async () => {
    const { run } = await fleet(`
      variables:
        defined: { slot: shared }
      sequences:
        show: { private: true, steps: [{ print: "sequence {slot} \${{ host.address }}" }] }
      steps:
        - { name: probe, hosts: web, remote: "echo got-{slot}", capture: got }
        - { hosts: [a, b], max_parallel: 1, print: "{got} \${{ steps.probe.exit_code }}" }
        - { hosts: [a, d], max_parallel: 1, sequence: show }
        - print: "{slot}"
    `);
    expect(lines(await run(target))).toEqual([
      ...['[a] got-one 0', '[b] got-two 0', '[a] sequence one 127.0.0.2', '[d] sequence shared 127.0.0.5', 'shared'],
    ]);
  });

  const ROLLOUT = (options) => `
    steps:
      - hosts: [a, b, c, d]
        ${options}
        remote: touch {env:SCRATCH}/\${{ host.name }} && test \${{ host.name }} != b
        on-fail: [{ remote: "touch {env:SCRATCH}/\${{ host.name }}.undone" }]
      - local: touch {env:SCRATCH}/after
  `;

  test('a failed batch finishes, no more start, and the table says how each host stands', async () => {
    const { run, marks } = await fleet(ROLLOUT('batch: 50%'));
    const { code, stderr } = await run(target);
    expect([code, marks()]).toEqual([1, ['a', 'b', 'b.undone']]);
    for (const row of [/done.*\ba\b|\ba\b.*done/, /failed.*\bb\b|\bb\b.*failed/, /untouched.*\bd\b|\bd\b.*untouched/])
      expect(stderr).toMatch(row);
  });

  test('a host that a rollout did not reach is not called done, unless a retry reached it', async () => {
    const { run } = await fleet(`
      steps:
        - { hosts: [a, b, c, d], print: upload }
        - retry: 2
          steps: [{ hosts: [b, d], batch: 1, assert: "\${{ attempt > 1 }}" }]
        - { hosts: [a, b, c], batch: 1, assert: "\${{ host.name != 'b' }}" }
    `);
    expect((await run(target)).stderr).toContain('  a  done\n  b  failed\n  c  unfinished\n  d  done\n');
  });

  test('max_failures lets the rollout go on, and the step still fails', async () => {
    const { run, marks } = await fleet(ROLLOUT('batch: 1\n        max_failures: 1'));
    expect([(await run(target)).code, marks()]).toEqual([1, ['a', 'b', 'b.undone', 'c', 'd']]);
  });

  test('--limit narrows the hosts, and refuses a name that matches none', async () => {
    const { run, marks } = await fleet(ROLLOUT('batch: 1'));
    expect([(await run(target, ['--limit', 'wbe'])).code, marks()]).toEqual([2, []]);
    expect([(await run(target, ['--limit', 'canary,d'])).code, marks()]).toEqual([0, ['after', 'c', 'd']]);
  });

  test('an unreachable host does not stop its neighbours, and gives exit code 3', async () => {
    const { run } = await fleet('steps: [{ hosts: [down, a], remote: echo up }]');
    expect(await run(target)).toMatchObject({
      code: 3,
      stdout: '[a] up\n',
      stderr: expect.stringContaining('unreachable'),
    });
  });
});

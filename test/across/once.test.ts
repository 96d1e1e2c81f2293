import { describe, expect, test } from 'vitest';
import { lines, NODE_TARGETS, TARGETS } from '../support/project.ts';
import { fleet, statuses } from './support.ts';

describe.each(TARGETS)('%s', (target) => {
  test('the others wait, in later batches too, and get its captures, records, `set`s and secrets', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: web
            batch: [3, 1]
            steps:
              - { when: 'host.name !== "w2"', remote: 'until test -e DIR/begun; do sleep 0.02; done' }
              - once: true
                name: whole
                steps:
                  - { name: migrate, remote: 'touch DIR/begun; sleep 0.3; say(migrate on HERE); echo 42', capture: schema }
                  - { remote: 'echo hush$((6 * 7))', capture: { name: token, secret: true } }
                  - set: { first: 'NAME' }
              - remote: 'say(after)'
          - hosts: web
            print: '{schema} {first} {token} \${{ steps.migrate.stdout }} \${{ steps.whole.status }}'
          - { hosts: web, steps: [{ once: true, remote: 'echo soft$((6 * 7))', capture: { name: word, secret: true } }, { print: '{word}' }] }
      `,
    );
    const ran = await s.ends(0);
    expect(s.log()).toEqual(['migrate on w2', 'after', 'after', 'after', 'after']);
    expect(lines(ran).sort()).toEqual(
      ['w1', 'w2', 'w3', 'w4'].flatMap((host) => [`[${host}] ***`, `[${host}] 42 w2 *** 42 ok`]),
    );
    expect(ran.stderr).toContain('skipped: it runs once, for w2');
  });

  test('a failure is shared, its cleanup runs once, and an allowed one lets all go on', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: web
            batch: 1
            max_failures: 100%
            steps:
              - { once: true, name: probe, remote: 'say(probe); exit 7', allow_failure: true }
              - remote: 'say(NAME \${{ steps.probe.status }} \${{ steps.probe.exit_code }})'
              - { once: true, remote: 'say(try); false', retry: 2, on-fail: [{ remote: 'say(cleanup)' }] }
              - remote: 'say(never)'
      `,
    );
    const { stderr } = await s.ends(1);
    expect(s.log()).toEqual([
      'probe',
      'w1 failed 7',
      'try',
      'try',
      'cleanup',
      'w2 failed 7',
      'w3 failed 7',
      'w4 failed 7',
    ]);
    expect(stderr).toMatch(/error: it has failed for w1\n.* on w2, w3, w4/);
  });

  test('each host tests `when` for itself, and a loop around it has one run an item', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: web
            batch: 1
            steps:
              - { once: true, when: 'number > 2 && number < 5', remote: 'say(chosen NAME)', else: [{ remote: 'say(else NAME)' }] }
              - { once: true, for_each: [a, b], remote: 'say(own {item} NAME)' }
              - { for_each: [c, d], steps: [{ once: true, remote: 'say(around {item} NAME)' }] }
          - { hosts: "w1,w2", batch: 1, for_each: ['NAME'], steps: [{ once: true, remote: 'say(item {item})' }] }
      `,
    );
    expect((await s.ends(1)).stderr).toContain('it has run once, for w1, with another item');
    expect(s.log()).toEqual([
      'else w1',
      'own a w1',
      'own b w1',
      'around c w1',
      'around d w1',
      'chosen w2',
      'else w4',
      'item w1',
    ]);
  });

  test('another item in an outer loop is a failure too', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: w1,w2
            batch: 1
            for_each: ['NAME']
            as: database
            steps: [{ for_each: [a], steps: [{ once: true, remote: 'say({database} {item})' }] }]
      `,
    );
    expect((await s.ends(1)).stderr).toContain('it has run once, for w1, with another item');
    expect(s.log()).toEqual(['w1 a']);
  });

  test('a `retry` around it runs it again after a failure, and never after a success', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: web
            retry: 3
            steps:
              - { once: true, remote: 'say(attempt \${{ attempt }}); test \${{ attempt }} = 2' }
              - assert: attempt === 3
      `,
    );
    await s.ends(0);
    expect(s.log()).toEqual(['attempt 1', 'attempt 2']);
  });

  test('a first host that is stopped fails the others, and a timeout or Ctrl-C ends their wait', async () => {
    const scenario = (hasty) => `
      steps:
        - hosts: w1,w2,w3
          steps:
            - remote: 'test NAME = w1 || until test -e DIR/begun; do sleep 0.02; done'
            - timeout: '\${{ host.name === "${hasty}" ? 1 : 60 }}'
              steps: [{ once: true, remote: 'say(NAME); touch DIR/begun; exec sleep 60' }]
              on-fail: [{ print: 'ended: \${{ error.message }}' }]
    `;
    const stopped = await fleet(target, scenario('w1'));
    expect((await stopped.ends(1)).stdout).toContain('[w3] ended: it has failed for w1');
    expect(stopped.log()).toEqual(['w1']);

    const s = await fleet(target, scenario('w2'));
    const run = await s.start();
    await run.sees('[w2] ended: timed out');
    run.child.kill('SIGINT');
    expect([(await run.done).code, s.log()]).toEqual([130, ['w1']]);
  });

  test.each([
    ['true', 'w1', ['down w1']],
    ['true', 'w1 w2 w3', ['down w1', 'down w2', 'down w3', 'unmigrate']],
    ['all', 'w2', ['down w2', 'down w3', 'down w1', 'unmigrate']],
  ])(
    'with rollback: %s and a failure of %s, it is reversed only when every host is',
    async (rollback, failing, undone) => {
      const s = await fleet(
        target,
        `
        steps:
          - hosts: w1,w2,w3
            batch: 1
            max_failures: 100%
            rollback: ${rollback}
            steps:
              - { once: true, delegate: db, remote: 'say(migrate)', undo: [{ remote: 'say(unmigrate)' }] }
              - { remote: 'true', undo: [{ remote: 'say(down NAME)' }] }
              - assert: '!"${failing}".includes(host.name)'
      `,
      );
      await s.ends(1);
      expect(s.log()).toEqual(['migrate', ...undone]);
    },
  );

  test('a host that has committed, or has ended well without it, keeps it', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - allow_failure: true
            steps:
              - hosts: w1,w2
                batch: 1
                max_failures: 1
                rollback: true
                steps:
                  - { once: true, remote: 'say(one)', undo: [{ remote: 'say(undo one)' }] }
                  - { commit: true, when: 'host.name === "w2"' }
                  - assert: "false"
          - hosts: w1,w2
            rollback: true
            steps:
              - { once: true, when: 'host.name === "w1"', remote: 'say(two)', undo: [{ remote: 'say(undo two)' }] }
              - assert: host.name === "w2"
      `,
    );
    await s.ends(1);
    expect(s.log()).toEqual(['one', 'two']);
  });

  test('a check and a dry run show it once, and its handler and history are those of the first host', async () => {
    const s = await fleet(
      target,
      `
        history: true
        tasks:
          remote:
            reload: { command: 'say(reload on HERE)' }
        steps:
          - hosts: w1,w2
            batch: 1
            steps:
              - { once: true, name: mark, file: { path: DIR/mark, state: file }, notify: reload }
              - { once: true, remote: echo 42, capture: schema, changed_when: "false" }
              - print: '{schema}'
      `,
    );
    expect((await s.ends(0, ['--dry-run'])).stderr).toMatch(/\[w2\] mark +skipped: it runs once, for w1/);
    const checked = await s.events(0, ['--check']);
    expect(checked.at(-1).hosts.map(({ changed }) => changed)).toEqual([1, 0]);
    expect([s.has('mark'), s.log()]).toEqual([false, []]);
    expect(statuses(await s.events(0))).toEqual({ w1: 'done', w2: 'done' });
    expect([s.has('mark'), s.log()]).toEqual([true, ['reload on w1']]);
    await s.ends(0, ['--undo']);
    expect([s.has('mark'), s.log()]).toEqual([false, ['reload on w1']]);
  });
});

describe.each(NODE_TARGETS)('--resume (%s)', (target) => {
  /** w2 comes first in the first run, and w1 in the second. */
  const scenario = (options, lastInside, last) => `
    steps:
      - hosts: w1,w2
        ${options}
        steps:
          - { remote: 'echo own-NAME', capture: own, read_only: true }
          - { remote: 'test NAME = w2 || test -e DIR/go || { until test -e DIR/begun; do sleep 0.02; done; false; }', read_only: true }
          - { when: 'host.name === "w2"', remote: 'test ! -e DIR/go || until test -e DIR/past-w1; do sleep 0.02; done', read_only: true }
          - once: true
            steps:
              - { remote: 'touch DIR/begun; say(migrate on HERE); echo 42', capture: schema, undo: [{ remote: 'say(unmigrate)' }] }
              - set: { from: '{own}' }
              - { remote: '${lastInside}', read_only: true }
          - { remote: 'touch DIR/past-NAME && ${last}', read_only: true }
          - print: '{schema} {from}'
  `;

  test('a finished step is not run again, and its result is there, though its host has started again', async () => {
    const s = await fleet(target, scenario('on-fail: [{ print: undone }]', 'true', 'test -e DIR/go'));
    await s.ends(1);
    expect(s.log()).toEqual(['migrate on w2']);
    s.touch('go');
    expect(lines(await s.ends(0, ['--resume'])).sort()).toEqual(['[w1] 42 own-w2', '[w2] 42 own-w2']);
    expect(s.log()).toEqual([]);
  });

  test('a block that stopped half-way goes on for the same host, with its captures', async () => {
    const yaml = scenario('on-fail: [{ print: undone }]', 'test -e DIR/go && say(rest for NAME on HERE {own})', 'true');
    // w1 now waits for w2, so w2 can only be late.
    const s = await fleet(target, yaml.replace('until test -e DIR/past-w1; do sleep 0.02; done', 'sleep 1'));
    await s.ends(1);
    s.log();
    s.touch('go');
    await s.ends(0, ['--resume']);
    expect(s.log()).toEqual(['rest for w2 on w2 own-w2']);
  });

  test('a host that cannot wait for that one fails, and does not finish the block in its place', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: w1,w2
            batch: 1
            max_failures: 1
            steps:
              - { remote: 'echo own-NAME; test NAME = w2 || test -e DIR/go', capture: own }
              - once: true
                name: block
                steps: [{ remote: 'say(begin {own})' }, { remote: 'test -e DIR/go && say(rest {own} on HERE)' }]
      `,
    );
    await s.ends(1);
    expect(s.log()).toEqual(['begin own-w2']);
    s.touch('go');
    expect((await s.ends(1, ['--resume'])).stderr).toContain('it stopped half-way for w2');
    expect(s.log()).toEqual(['rest own-w2 on w2']);
    await s.ends(0, ['--resume']);
    expect(s.log()).toEqual([]);
  });

  test('one that was rolled back runs again', async () => {
    const s = await fleet(target, scenario('rollback: true', 'true', 'test -e DIR/go'));
    await s.ends(1);
    expect(s.log()).toEqual(['migrate on w2', 'unmigrate']);
    s.touch('go');
    await s.ends(0, ['--resume']);
    expect(s.log()).toEqual(['migrate on w1']);
  });
});

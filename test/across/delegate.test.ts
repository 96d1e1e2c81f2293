import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isRoot, lab } from '../support/lab.ts';
import { lines, NODE_TARGETS, TARGETS } from '../support/project.ts';
import { fleet, statuses } from './support.ts';

describe.each(TARGETS)('%s', (target) => {
  test("values stay the current host's, whatever --limit leaves, and the views say where it ran", async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: web
            steps:
              - { name: drain, delegate: lb, remote: 'say(NAME {number} on HERE); echo HERE', capture: place }
              - delegate: db
                steps:
                  - remote: 'say(NAME after {place} on HERE)'
                  - { hosts: w2, remote: 'say(NAME inside on HERE)' }
                finally: [{ remote: 'say(NAME finally on HERE)' }]
              - remote: 'say(NAME back on HERE)'
      `,
    );
    const events = await s.events(0, ['--limit', 'w2']);
    expect(s.log()).toEqual([
      'w2 3 on lb',
      'w2 after lb on db',
      'w2 inside on w2',
      'w2 finally on db',
      'w2 back on w2',
    ]);
    const started = events.filter(({ type, step }) => type === 'step_started' && step.action === 'remote' && step.host);
    expect(started.map(({ step }) => `${step.host}>${step.delegate ?? ''}`).join(' ')).toBe(
      'w2>lb w2>db w2> w2> w2>db w2>',
    );
    expect(statuses(events)).toEqual({ w2: 'done', lb: 'done', db: 'done' });
    expect((await s.ends(0, ['--limit', 'w2', '--dry-run'])).stderr).toContain('[w2] drain on lb');
    expect(s.log()).toEqual([]);
  });

  test.skipIf(!isRoot)("the login and sudo are the other host's", async () => {
    const { users } = await lab();
    const s = await fleet(
      target,
      `
        steps:
          - hosts: w1
            steps:
              - remote: id -un
              - { delegate: lb, steps: [{ remote: id -un }, { remote_sudo: id -un }] }
      `,
      { w1: { username: users.plain } },
    );
    expect(lines(await s.ends(0))).toEqual([`[w1] ${users.plain}`, `[w1] ${users.deploy}`, '[w1] root']);
  });

  test('blocks take turns, also when they nest, point at one another, or go to a host of the fan-out', async () => {
    const hold = (folder) => `{ remote: 'mkdir DIR/${folder}' }, { remote: 'sleep 0.05' }`;
    const free = (folder) => `{ remote: 'rmdir DIR/${folder}; say(NAME)' }`;
    const s = await fleet(
      target,
      `
        steps:
          - hosts: web
            steps:
              - { delegate: w1, steps: [${hold('HERE')}, ${free('HERE')}] }
              - delegate: '\${{ number % 2 === 0 ? "lb" : "db" }}'
                steps:
                  - { remote: 'mkdir DIR/HERE' }
                  - delegate: '\${{ number % 2 === 0 ? "db" : "lb" }}'
                    steps: [${hold('HERE')}, ${free('HERE')}]
                  - parallel:
                      - { delegate: lb, steps: [${hold('again')}, ${free('again')}] }
                      - { delegate: lb, steps: [${hold('again')}, ${free('again')}] }
                  - ${free('HERE')}
      `,
    );
    await s.ends(0);
    expect(s.log()).toHaveLength(20);
  });

  test('a selector that gives no host, or several, fails the step', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: w1,w2
            steps:
              - { delegate: '\${{ number === 2 ? ["web"] : [] }}', remote: 'say(ran)' }
      `,
    );
    const { stderr } = await s.ends(1);
    expect(stderr).toContain('`delegate` needs one host, and this selects 4');
    expect(stderr).toContain('`delegate` needs one host, and this selects none');
    expect(s.log()).toEqual([]);
  });

  test('a delegate that cannot be reached is the one that is called unreachable', async () => {
    const s = await fleet(target, 'steps: [{ hosts: w1, delegate: lb, remote: "true" }]', {
      lb: { transport: ['false'] },
    });
    const events = await s.events(3);
    expect(statuses(events)).toEqual({ w1: 'failed', lb: 'unreachable' });
    expect((await s.ends(3)).stderr).toContain('on lb for w1');
  });

  test('a change is rolled back with the host that it was made for', async () => {
    const scenario = (rollback) => `
      steps:
        - hosts: w1,w2
          batch: 1
          rollback: ${rollback}
          steps:
            - { delegate: lb, remote: 'say(drain NAME on HERE)', undo: [{ remote: 'say(restore NAME on HERE)' }] }
            - { delegate: lb, file: { path: 'DIR/NAME', state: file } }
            - assert: host.name === "w1"
    `;
    const one = await fleet(target, scenario('true'));
    expect((await one.ends(1)).stderr).toMatch(/\[lb\] reversed: .*\/w2/);
    expect(one.log()).toEqual(['drain w1 on lb', 'drain w2 on lb', 'restore w2 on lb']);
    expect([one.has('w1'), one.has('w2')]).toEqual([true, false]);
    const all = await fleet(target, scenario('all'));
    await all.ends(1);
    expect(all.log().slice(2)).toEqual(['restore w2 on lb', 'restore w1 on lb']);
    expect([all.has('w1'), all.has('w2')]).toEqual([false, false]);
  });

  test('after `rollback: all` the closing table says of a delegate what became of its changes', async () => {
    const scenario = (rollback, undo) => `
      steps:
        - hosts: w1,w2
          batch: 1
          rollback: ${rollback}
          steps:
            - { once: true, delegate: db, remote: 'true', undo: [{ remote: '${undo}' }] }
            - { delegate: lb, file: { path: 'DIR/NAME', state: file } }
            - { delegate: w3, remote: 'true', read_only: true }
            - assert: host.name === "w1"
    `;
    const delegates = async (rollback, undo, code) => {
      const { lb, db, w3 } = statuses(await (await fleet(target, scenario(rollback, undo))).events(code));
      return [lb, db, w3];
    };
    expect(await delegates('all', 'true', 1)).toEqual(['rolled-back', 'rolled-back', 'done']);
    expect(await delegates('all', 'false', 5)).toEqual(['rolled-back', 'failed', 'done']);
    expect(await delegates('true', 'true', 1)).toEqual(['done', 'done', 'done']);
  });

  test('a line that tells of a change names the host that has it, and a dry run has no table', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: w1
            steps:
              - { file: { path: DIR/own, state: file } }
              - delegate: lb
                steps:
                  - { file: { path: DIR/other, state: file } }
                  - remote: 'true'
      `,
    );
    expect((await s.ends(0, ['--dry-run'])).stderr).not.toContain('Hosts');
    const checked = (await s.ends(0, ['--check'])).stderr;
    expect(checked).toMatch(/^\[w1\] would change on lb: .*\/other$/m);
    expect(checked).toContain('[w1] would run on lb: true\n');
    const { stderr } = await s.ends(0);
    expect(stderr).toMatch(/^\[w1\] change: .*\/own$/m);
    expect(stderr).toMatch(/^\[w1\] change on lb: .*\/other$/m);
  });

  test('a reversal waits for its turn', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: w1,w2
            rollback: true
            steps:
              - when: host.name === "w1"
                steps:
                  - { delegate: lb, remote: touch DIR/made, undo: [{ remote: 'say(undo)' }] }
                  - { remote: 'until test -e DIR/held; do sleep 0.02; done; false', read_only: true }
                else:
                  - remote: until test -e DIR/made; do sleep 0.02; done
                  - { delegate: lb, remote: 'touch DIR/held; sleep 0.5; say(held)' }
      `,
    );
    await s.ends(1);
    expect(s.log()).toEqual(['held', 'undo']);
  });

  test("handlers, keys, the history and a check are the other host's", async () => {
    const s = await fleet(
      target,
      `
        history: true
        tasks:
          remote:
            reload: { command: 'say(reload on HERE)', read_only: true }
        steps:
          - hosts: w1,w2
            batch: 1
            steps:
              - { delegate: lb, edit: { path: DIR/upstreams, line: 'NAME' }, notify: reload }
              - { delegate: lb, applied: seed, remote: 'say(seed for NAME)', undo: [{ remote: 'say(unseed on HERE)' }] }
      `,
    );
    writeFileSync(s.shared('upstreams'), 'first\n');
    await s.spawn(['chown', (await lab()).users.deploy, s.shared('upstreams')]).done;
    const checked = await s.events(0, ['--check']);
    expect(checked.at(-1).hosts.filter(({ changed }) => changed > 0)).toMatchObject([{ name: 'lb' }]);
    expect(readFileSync(s.shared('upstreams'), 'utf8')).toBe('first\n');
    s.log();
    await s.ends(0);
    expect(s.log()).toEqual(['reload on lb', 'seed for w1', 'reload on lb']);
    expect(readFileSync(s.shared('upstreams'), 'utf8')).toBe('first\nw1\nw2\n');
    await s.ends(0, ['--undo', '--limit', 'lb']);
    expect(s.log()).toEqual(['unseed on lb', 'reload on lb']);
    expect(readFileSync(s.shared('upstreams'), 'utf8')).toBe('first\n');
  });

  test('--undo stops at the commit of the host that a change was made for', async () => {
    const s = await fleet(
      target,
      `
        history: true
        steps:
          - hosts: w1
            steps:
              - { delegate: lb, file: { path: DIR/before, state: file } }
              - commit: true
              - { delegate: lb, file: { path: DIR/after, state: file } }
      `,
    );
    await s.ends(0);
    await s.ends(0, ['--undo']);
    expect([s.has('before'), s.has('after')]).toEqual([true, false]);
  });

  test('a handler that a rollback runs again goes to the other host, and the report says so', async () => {
    const s = await fleet(
      target,
      `
        tasks:
          remote:
            reload: { command: 'say(reload on HERE)' }
        steps:
          - hosts: w1,w2
            rollback: true
            steps:
              - { delegate: lb, file: { path: 'DIR/NAME', state: file }, notify: reload }
              - assert: host.name === "w1"
      `,
    );
    await s.ends(1, ['--report', 'report.json']);
    expect([s.has('w1'), s.has('w2'), s.log()]).toEqual([true, false, Array(3).fill('reload on lb')]);
    await s.scc(['report', 'report.json', '-o', 'report.html']);
    expect(s.read('report.html')).toContain('lb for w2');
  });

  test("the lock is taken on the other host, and `facts` stay the current one's", async () => {
    const s = await fleet(
      target,
      `
        lock: true
        steps:
          - { hosts: w1, delegate: lb, remote: 'echo WAITING; until test -e DIR/go; do sleep 0.02; done' }
          - { hosts: w1, delegate: lb, remote: 'say(\${{ facts.cpus }})' }
      `,
      { w1: { transport: ['false'] } },
    );
    const first = await s.start();
    await first.sees('] WAITING');
    expect((await (await s.start()).done).stderr).toMatch(/lock.* lb|lb.* lock/);
    s.touch('go');
    expect((await first.done).code).toBe(3);
    expect(s.log()).toEqual([]);
  });

  test('a timeout, and then Ctrl-C, end the wait for a turn', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: w1,w2,w3
            steps:
              - { when: 'host.name !== "w1"', remote: 'until test -e DIR/held; do sleep 0.02; done' }
              - timeout: '\${{ host.name === "w2" ? 0.3 : 60 }}'
                steps: [{ delegate: lb, remote: 'say(NAME); touch DIR/held; exec sleep 60' }]
                on-fail: [{ print: 'ended: \${{ error.message }}' }]
      `,
    );
    const run = await s.start();
    await run.sees('[w2] ended: timed out');
    run.child.kill('SIGINT');
    const ran = await run.done;
    expect([ran.code, s.log()]).toEqual([130, ['w1']]);
    expect(ran.stdout).toContain('[w3] ended: interrupted');
  });
});

test.each(NODE_TARGETS)(
  '--resume repeats no delegated step, and knows when one has been undone (%s)',
  async (target) => {
    const s = await fleet(
      target,
      `
      history: true
      steps:
        - hosts: w1,w2
          batch: 1
          steps:
            - { delegate: lb, remote: 'say(drain NAME)', undo: [{ remote: 'say(admit NAME)' }] }
            - local: test -e DIR/go
    `,
    );
    await s.ends(1);
    await s.ends(0, ['--undo']);
    expect((await s.ends(2, ['--resume'])).stderr).toContain('--undo has run on lb since');
    await s.ends(1);
    s.touch('go');
    await s.ends(0, ['--resume']);
    expect(s.log()).toEqual(['drain w1', 'admit w1', 'drain w1', 'drain w2']);
  },
);

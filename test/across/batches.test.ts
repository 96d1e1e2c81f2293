import { describe, expect, test } from 'vitest';
import { TARGETS } from '../support/project.ts';
import { fleet, statuses } from './support.ts';

/** The hosts of each run of neighbouring lines that start with the same word. */
function rounds(log) {
  const groups = [];
  for (const [word, host] of log.map((line) => line.split(' '))) {
    if (groups.at(-1)?.word !== word) groups.push({ word, hosts: [] });
    groups.at(-1).hosts.push(host);
  }
  return groups.map(({ word, hosts }) => `${word} ${hosts.sort().join(',')}`);
}

describe.each(TARGETS)('%s', (target) => {
  test('the last size of a list of batches repeats, and a failed canary stops the rest', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: all
            batch: [1, 40%]
            lockstep: true
            steps: [{ remote: 'say(a NAME); test -e DIR/go' }, { remote: 'say(b NAME)' }]
      `,
    );
    await s.ends(1);
    expect(s.log()).toEqual(['a w1']);
    s.touch('go');
    await s.ends(0);
    expect(rounds(s.log())).toEqual(['a w1', 'b w1', 'a w2,w3', 'b w2,w3', 'a lb,w4', 'b lb,w4', 'a db', 'b db']);
  });

  test.each([1, 2])(
    'lockstep holds with more hosts than max_parallel (%i), in a loop and a sequence',
    async (limit) => {
      const work = (word) =>
        `{ remote: 'mkdir DIR/busy/NAME; test $(ls DIR/busy | wc -l) -le ${limit}; sleep 0.0{number}; say(${word} NAME); rmdir DIR/busy/NAME' }`;
      const s = await fleet(
        target,
        `
        sequences:
          both: { private: true, inputs: { round: {} }, steps: [${work('a{round}')}, ${work('b{round}')}] }
        steps:
          - local: mkdir -m 777 DIR/busy
          - { hosts: web, lockstep: true, max_parallel: ${limit}, for_each: [1, 2], sequence: both, with: { round: "{item}" } }
      `,
      );
      await s.ends(0);
      expect(rounds(s.log())).toEqual(['a1', 'b1', 'a2', 'b2'].map((word) => `${word} w1,w2,w3,w4`));
    },
  );

  test('nobody waits for a host that fails, skips or times out, and one that retries catches up', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: all
            lockstep: true
            max_parallel: 3
            when: host.name !== "lb"
            timeout: '\${{ host.name === "db" ? 0.001 : 60 }}'
            retry: { attempts: 2, when: 'host.name === "w2"' }
            steps:
              - { when: 'host.name !== "db"', remote: 'say(a NAME); test NAME != w1', else: [{ local: sleep 5 }] }
              - { once: true, delegate: lb, remote: 'say(once -)' }
              - { remote: 'say(b NAME); test NAME\${{ attempt }} != w21' }
              - { remote: 'say(c NAME)' }
      `,
    );
    const events = await s.events(1);
    expect(rounds(s.log())).toEqual(['a w1,w2,w3,w4', 'once -', 'b w2,w3,w4', 'a w2', 'b w2', 'c w2,w3,w4']);
    expect(statuses(events)).toMatchObject({ w1: 'failed', w2: 'done', w3: 'done', db: 'failed' });
  });

  test('a timeout, and then Ctrl-C, end the wait for the other hosts', async () => {
    const s = await fleet(
      target,
      `
        steps:
          - hosts: w1,w2,w3
            lockstep: true
            timeout: '\${{ host.name === "w2" ? 1.5 : 60 }}'
            steps:
              - { when: 'host.name === "w1"', remote: exec sleep 60 }
              - remote: 'say(NAME)'
            on-fail: [{ print: 'ended: \${{ error.message }}' }]
      `,
    );
    const run = await s.start();
    await run.sees('[w2] ended: timed out');
    run.child.kill('SIGINT');
    const ran = await run.done;
    expect([ran.code, s.log()]).toEqual([130, []]);
    expect(ran.stdout).toContain('[w3] ended: interrupted');
  });
});

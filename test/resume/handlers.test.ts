import { expect, test } from 'vitest';
import { resumable } from './support.ts';

const HOSTS =
  'hosts: { a: { transport: local, tags: [web] }, b: { transport: local, tags: [web] }, c: { transport: local, tags: [web] }, db: { transport: local } }';
const note = (word) => `{ local: "echo ${word} >> log" }`;
const noteHost = (word) => note(`${word}-\${{ host.name }}`);
const FAILS_ON_B = '{ name: probe, local: "test ${{ host.name }} != b -o -e go" }';

/** Runs it until it fails, mends the cause, and empties the log. */
async function stopped(yaml) {
  const scenario = resumable(yaml);
  const first = await scenario.first();
  expect(first.status, first.said).toBe('failed');
  scenario.mend();
  scenario.write('log', '');
  return { ...scenario, firstResult: first };
}

const ROLL_OUT = (handler) => `
  ${HOSTS}
  steps:
    - ${note('build')}
    - name: roll
      hosts: web
      batch: 1
      steps: [${noteHost('put')}, ${FAILS_ON_B}]
      ${handler}: [${noteHost('tidy')}]
    - { name: tell, local: echo tell >> log }
`;

test.each([
  ['on-fail', ['put-b', 'put-c', 'tell']],
  ['finally', ['put-b', 'tidy-b', 'put-c', 'tidy-c', 'tell']],
])('a step whose %s ran starts again, on that host alone', async (handler, log) => {
  const scenario = await stopped(ROLL_OUT(handler));
  expect(scenario.firstResult.resume).toEqual({ needsFrom: false });
  const { said, notes } = await scenario.resume();
  expect([said, scenario.log()]).toEqual(['', log]);
  expect(notes.slice(1)).toEqual([
    `Starting again: step 2 ("roll") on b, whose \`${handler}\` has run`,
    expect.stringMatching(/^Running again: step 2.1 .* on b, which had finished$/),
  ]);
});

test('--from cannot count on what an on-fail undid, in this resumed run or a later one', async () => {
  const scenario = await stopped(`${ROLL_OUT('on-fail').trimEnd()}\n    - local: test -e last`);
  const refusal = (await scenario.resume({ from: 'probe' })).said;
  expect(refusal).toMatchInlineSnapshot(`
    "cannot start at step 2.2 ("probe"): \`on-fail\` of step 2 ("roll") on b has run, and may have undone the steps before it
    help: start that step again with --from 2, or leave out --from to do so only where it did not finish"
  `);
  const { notes } = await scenario.resume({ from: 'tell' });
  expect(notes).toContain(
    'this run counts on earlier steps, whose work `on-fail` of step 2 ("roll") on b may have undone',
  );
  expect((await scenario.resume({ from: 'probe' })).said).toBe(refusal);
  scenario.write('last', '');
  expect([(await scenario.resume()).said, scenario.log()]).toEqual(['', ['tell']]);
});

test.each([
  ['a failure that was allowed', 'allow_failure: true, steps', '1.2'],
  ['a step that was retried', 'retry: 2, steps', '1.2'],
  ["the step's finally", `finally: [${note('last')}], steps`, '1.finally.1'],
])('--from is refused inside %s too', async (_, start, from) => {
  const scenario = await stopped(`
    steps:
      - { ${start}: [${note('put')}, { local: test -e go }], on-fail: [${note('undo')}] }
      - local: test -e go
  `);
  expect((await scenario.resume({ from })).said).toMatch(
    /^cannot start at step .* may have undone the steps before it/,
  );
  expect((await scenario.resume({ from: '1.1' })).said).toBe('');
  expect(scenario.log()[0]).toBe('put');
});

test('only the iteration and the branch whose handler ran start again, and their conditions still hold', async () => {
  const scenario = await stopped(`
    steps:
      - parallel:
          - { name: other, local: echo other >> log, finally: [${note('other-tidy')}] }
          - for_each: [1, 2]
            needs: [other]
            when: "!exists('made' + item)"
            retry: 2
            steps:
              - { when: "!exists('inner' + item)", local: "touch made{item} inner{item}; echo put-{item} >> log" }
              - local: test {item} = 1 -o -e go
            on-fail: [{ local: "rm inner{item}" }]
  `);
  expect([(await scenario.resume()).said, scenario.log()]).toEqual(['', ['put-2']]);
});

test('work that succeeded is not repeated because its finally failed', async () => {
  const tidy = (word) => `[${note(`${word}-1`)}, { local: "test -e ${word}" }, ${note(`${word}-2`)}]`;
  const scenario = resumable(`steps: [{ local: echo work >> log, finally: ${tidy('inner')} }]`);
  const whole = resumable(`steps: [${note('work')}]\nfinally: ${tidy('inner')}`);
  for (const each of [scenario, whole]) {
    expect((await each.first()).resume).toEqual({ needsFrom: false });
    each.write('inner', '');
    expect([(await each.resume()).said, each.log()]).toEqual(['', ['work', 'inner-1', 'inner-2']]);
  }
});

const STEPS = `[${note('pause')}, { hosts: all, max_parallel: 1, steps: [${noteHost('drain')}] }, { hosts: web, batch: 1, steps: [${noteHost('put')}, ${FAILS_ON_B}] }, { hosts: a, steps: [${noteHost('smoke')}] }]`;
const ONLY_UNFINISHED = ['pause', 'drain-b', 'drain-c', 'put-b', 'put-c', 'smoke-a'];

test("after the file's own handler, the hosts that were done can be left as they are", async () => {
  const scenario = await stopped(`${HOSTS}\nsteps: ${STEPS}\non-fail: [${note('unpause')}]`);
  expect(scenario.firstResult.resume).toEqual({ needsFrom: true, hasFinishedHosts: true });
  expect((await scenario.resume()).said).toContain('--unfinished-hosts');
  const again = (notes) => notes.slice(1).map((text) => text.replace(/ \(".*"\)|, which had finished/g, ''));
  expect(again((await scenario.resume({ from: '1', dryRun: true })).notes)).toEqual([
    'Running again: step 1',
    'Running again: step 2.1 on a, b, c, db',
    'Running again: step 3.1 on a, b',
    'Running again: step 3.2 on a',
  ]);
  const { notes, hosts } = await scenario.resume({ from: '1', unfinishedHosts: true });
  expect(again(notes).at(-1)).toBe('Not repeating anything on a, db');
  expect(scenario.log()).toEqual(ONLY_UNFINISHED);
  expect(hosts.map(({ status }) => status)).toEqual(['done', 'done', 'done', 'done']);
});

test('a host with an @ in its name is not taken for one that was done', async () => {
  const scenario = await stopped(`${HOSTS.replace(' c:', ' me@c:')}\nsteps: ${STEPS}\non-fail: [${note('unpause')}]`);
  await scenario.resume({ from: '1', unfinishedHosts: true });
  expect(scenario.log()).toEqual(ONLY_UNFINISHED.map((line) => line.replace(/-c$/, '-me@c')));
});

test("a host that the file's on-fail has worked on starts again, although it was done", async () => {
  const scenario = await stopped(`${HOSTS}\nsteps: ${STEPS}\non-fail: [{ hosts: web, steps: [${noteHost('undo')}] }]`);
  const { notes } = await scenario.resume({ from: '1', unfinishedHosts: true });
  expect(notes).toContain('Not repeating anything on db');
  expect(scenario.log()).toEqual(['pause', 'drain-a', 'drain-b', 'drain-c', 'put-a', 'put-b', 'put-c', 'smoke-a']);
});

test("so they can after a block's finally, but not after its on-fail", async () => {
  const block = (handler) => stopped(`${HOSTS}\nsteps: [{ steps: ${STEPS}, ${handler}: [{ print: tidy }] }]`);
  const [tidied, undone] = [await block('finally'), await block('on-fail')];
  for (const scenario of [tidied, undone]) await scenario.resume({ unfinishedHosts: true });
  expect(tidied.log()).toEqual(ONLY_UNFINISHED);
  expect(undone.log()).toEqual(expect.arrayContaining(['drain-a', 'drain-db', 'put-a']));
});

test('a roll-out that was cancelled goes on at the host that it was working on', async () => {
  const scenario = resumable(ROLL_OUT('on-fail').replace('-o -e go', '-o -e go || { echo waiting; sleep 60; }'));
  const cancel = new AbortController();
  const listener = ({ type }) => void (type === 'output' && cancel.abort('SIGINT'));
  expect(await scenario.first({ signal: cancel.signal, listener })).toMatchObject({
    exitCode: 130,
    cleanup: 'finished',
  });
  scenario.mend();
  await scenario.resume();
  expect(scenario.log()).toEqual(['build', 'put-a', 'put-b', 'tidy-b', 'put-b', 'put-c', 'tell']);
});

test('a host that an earlier run left half done is not called untouched', async () => {
  const scenario = resumable(`
    ${HOSTS}
    steps: [{ hosts: web, batch: 2, max_parallel: 1, max_failures: "\${{ exists('go') ? 0 : 1 }}", local: "false" }]
  `);
  await scenario.first();
  scenario.mend();
  expect((await scenario.resume()).hosts.map(({ status }) => status)).toEqual(['failed', 'unfinished', 'untouched']);
});

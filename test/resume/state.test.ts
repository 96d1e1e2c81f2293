import { expect, test } from 'vitest';
import { resumable } from './support.ts';

test('inputs, answers and odd values come back, and conditions and loop sources stay as they were', async () => {
  const scenario = resumable(
    `
    variables:
      required:
        version: { type: number }
        stamp: { default: "{now:epoch_ms}" }
      defined: { colour: "{env:COLOUR}" }
    steps:
      - prompt: { variable: who }
      - { local: cat data.json, capture: { name: data, as: json } }
      - when: "!exists('made')"
        variables: { id: "{uuid}" }
        steps:
          - local: touch made; echo {id} {stamp} {colour} > before
          - for_each: readFile('list').trim().split(' ')
            local: echo other > list; test {item} = a -o -e go && echo {item} >> log
          - local: echo {id} {stamp} {colour} > after; echo {version} {who} {colour} {json:data} >> log
    `,
    { list: 'a b', 'data.json': '{"$value":1.50,"big":123456789012345678901234567890,"__proto__":[null]}' },
  );
  await scenario.first({ vars: { version: '1.10' }, env: { COLOUR: 'red' }, ask: async () => 'ann' });
  scenario.mend();
  const { said, notes } = await scenario.resume({ env: { COLOUR: 'blue' } });
  expect(said).toBe('');
  expect(scenario.log()).toEqual(['a', 'b', `1.10 ann red ${scenario.read('data.json')}`]);
  expect(scenario.read('after')).toBe(scenario.read('before'));
  expect(notes.filter((note) => note.includes('has changed since the earlier run'))).toHaveLength(2);
});

test('the step that failed reads its files afresh, and has all its attempts again', async () => {
  const scenario = resumable(
    `
    steps:
      - retry: 2
        steps:
          - retry: 2
            variables: { word: "\${{ readFile('word') }}" }
            local: echo {word} >> log; test {word} = good -a $(grep -c good log) = 2
    `,
    { word: 'bad' },
  );
  await scenario.first();
  scenario.write('word', 'good');
  expect((await scenario.resume()).said).toBe('');
  expect(scenario.log()).toEqual(['bad', 'bad', 'bad', 'bad', 'good', 'good']);
});

test('only the hosts and parallel steps that did not finish run again', async () => {
  const scenario = resumable(`
    hosts: { a: { transport: local }, b: { transport: local }, c: { transport: local } }
    lock: resume-test-${process.pid}
    steps:
      - { name: slow, timeout: 50ms, allow_failure: true, local: sleep 5 }
      - parallel:
          - local: echo beside >> log
          - name: each
            hosts: all
            batch: 2
            local: test \${{ host.name }} != a -o -e go && echo \${{ host.name }} >> log
      - local: echo \${{ steps.slow.exit_code }} \${{ steps.each.results.map((one) => one.status) }} >> log
  `);
  await scenario.first();
  expect(scenario.log().sort()).toEqual(['b', 'beside']);
  scenario.mend();
  const { hosts } = await scenario.resume();
  expect(scenario.log().slice(2)).toEqual(['a', 'c', '124 ok ok ok']);
  expect(hosts.map(({ status }) => status)).toEqual(['done', 'done', 'done']);
});

const ROLLED_BACK = `
  steps:
    - { name: build, local: "echo build >> log; echo v1", capture: artefact }
    - { name: switch, local: "echo switch >> log" }
    - { name: check, local: "test -e go && echo fine", capture: health }
    - { name: tell, local: "echo {artefact} {health} >> log" }
    - { name: twice, print: a }
    - { name: twice, print: b }
  on-fail: [{ local: echo undo >> log }]
`;

test('after a cleanup it needs --from', async () => {
  const scenario = resumable(ROLLED_BACK);
  expect((await scenario.first()).resume).toEqual({ needsFrom: true });
  scenario.mend();
  const refusals = [];
  for (const from of [undefined, 'swich', 'twice', 'tell']) refusals.push((await scenario.resume({ from })).said);
  expect(refusals.join('\n\n')).toMatchInlineSnapshot(`
    "\`on-fail\` has run, so nobody knows which earlier work still stands
    help: say where to start, with --resume --from STEP (a name or an id); it stopped at step 3 ("check"), which failed

    --from swich names no step that a run can start from
    help: did you mean "switch"? give a name or an id: 1 ("build"), 2 ("switch"), 3 ("check"), 4 ("tell"), 5 ("twice"), 6 ("twice")

    --from twice could mean 2 steps
    help: give one's id: 5 ("twice"), 6 ("twice")

    step 4 ("tell") needs health from step 3 ("check"), but that step never finished
    help: add --from 3 to run that step and those after it"
  `);
  expect((await scenario.resume({ from: 'switch' })).said).toBe('');
  expect(scenario.log()).toEqual(['build', 'switch', 'undo', 'switch', 'v1 fine']);
});

test('--from can step over a failure for good, and a host that had not begun loses no step', async () => {
  const scenario = resumable(`
    hosts: { a: { transport: local }, b: { transport: local } }
    steps:
      - hosts: all
        batch: 1
        steps:
          - local: test \${{ host.name }} = b && echo one-\${{ host.name }} >> log
          - local: echo two-\${{ host.name }} >> log
      - local: test -e go
  `);
  await scenario.first();
  expect((await scenario.resume({ from: '1.2' })).status).toBe('failed');
  scenario.mend();
  expect((await scenario.resume()).said).toBe('');
  expect(scenario.log()).toEqual(['two-a', 'one-b', 'two-b']);
});

test('what has changed is named, and a refusal leaves the run resumable', async () => {
  const yaml = 'variables: { required: { to: {} } }\nsteps:\n  - { name: one, local: "test -e go -a -n {to}" }\n';
  const scenario = resumable(yaml);
  const refusals = [(await scenario.resume()).said.replace(scenario.folder, 'FOLDER')];
  await scenario.first({ vars: { to: 'prod' } });
  await scenario.first({ vars: { to: 'test' } });
  for (const options of [{ vars: { to: 'dev' } }, { args: ['x'], only: ['one'], local: true }])
    refusals.push((await scenario.resume(options)).said);
  scenario.write('s.yaml', yaml.replace('-e', '-f'));
  refusals.push((await scenario.resume()).said);
  scenario.write('s.yaml', `# A comment changes nothing.\n${yaml}`);
  scenario.mend();
  expect((await scenario.resume({ vars: { to: 'prod' } })).notes[0]).toMatch(/^Resuming the run of \S+ \(to=prod\)$/);
  refusals.push((await scenario.resume({ vars: { to: 'prod' } })).said);
  expect(refusals.join('\n\n')).toMatchInlineSnapshot(`
    "there is no unfinished run of s in FOLDER
    help: leave out --resume

    cannot resume the run of TIME: input to changed from "test" to "dev"
    help: resume with what that run had, or run from the start, without --resume

    cannot resume the run of TIME: the arguments after -- changed from not given to "x"; --only changed from not given to "one"; --local changed from not given to "on"
    help: resume with what that run had, or run from the start, without --resume

    cannot resume the run of TIME: the scenario has changed, in step 1 ("one")
    help: resume with what that run had, or run from the start, without --resume

    there is no unfinished run to resume: the last one, of TIME, is done
    help: leave out --resume"
  `);
});

test("a provider's hosts are checked out again, and only when asked", async () => {
  const scenario = resumable(
    `
    providers: { pool: { checkout: "echo out >> log; cat hosts.json", checkin: echo in >> log } }
    steps:
      - checkout: pool
      - { hosts: pool, local: test -e go }
    `,
    { 'hosts.json': '[{"name":"n1","host":"127.0.0.1"}]' },
  );
  await scenario.first();
  scenario.mend();
  expect((await scenario.resume()).said).toMatchInlineSnapshot(`
    "the hosts that pool gave in step 1 ("checkout pool") belonged to the earlier run
    help: add --from 1 to check out new ones; release any that it still holds"
  `);
  expect((await scenario.resume({ from: '1' })).said).toBe('');
  expect(scenario.log()).toEqual(['out', 'in', 'out', 'in']);
});

// The check before the first step cannot see this, since `number` was captured in the first iteration.
test('a value that --from left unmade in one iteration fails the step that reads it', async () => {
  const scenario = resumable(`
    steps:
      - for_each: [1, 2]
        steps:
          - local: test {item} = 1
          - { local: "echo {item}", capture: number }
          - { name: use, local: "echo {number} >> log" }
  `);
  await scenario.first();
  const { status, said } = await scenario.resume({ from: 'use' });
  expect([status, said]).toEqual(['failed', expect.stringContaining('the earlier run left no value of number')]);
  expect(scenario.log()).toEqual(['1', '1']);
});

import { appendFileSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NODE_TARGETS } from '../support/project.ts';
import { resumable } from './support.ts';

const EVERY_KIND = `
  hosts:
    a: { transport: local }
    b: { transport: local }
  variables:
    defined: { id: "{uuid}" }
  sequences:
    double:
      private: true
      inputs: { n: { type: integer } }
      steps:
        - { local: "sh mark call; echo $(( {n} * 2 ))", capture: twice }
      returns: "{twice}"
  steps:
    - { local: "sh mark first {id}; echo x; echo y", capture: { name: items, as: lines } }
    - environ: { set: { COLOUR: red } }
    - for_each: items
      steps:
        - { local: "sh mark loop-{item}; echo {item}{item}", capture: both }
        - local: sh mark loop-{both}
    - { matrix: { m: [1, 2], k: [p] }, local: "sh mark matrix-{m}{k}" }
    - { hosts: all, batch: 1, remote: "sh mark host-\${{ host.name }}; echo of-\${{ host.name }}", capture: mine }
    - { sequence: double, with: { n: 21 }, capture: answer }
    - retry: 2
      steps:
        - local: sh mark try
        - local: sh mark check; test $(grep -c try log) -gt 1
    - { name: shaky, local: "sh mark shaky; exit 7", allow_failure: true }
    - parallel:
        - { name: left, local: sh mark left }
        - { needs: [left], local: sh mark right }
    - set: { sum: "\${{ answer + '!' }}" }
    - { hosts: all, max_parallel: 1, remote: "sh mark {mine}" }
    - local: sh mark last-{sum}-$COLOUR-\${{ steps.shaky.exit_code }} {id}
`;

const MARKS = [
  ...['first', 'loop-x', 'loop-xx', 'loop-y', 'loop-yy', 'matrix-1p', 'matrix-2p', 'host-a', 'host-b', 'call'],
  ...['try', 'check', 'try', 'check', 'shaky', 'left', 'right', 'of-a', 'of-b', 'last-42!-red-7'],
];

/** With a file `kill`, each step kills the run the first time, before it has done anything. */
const MARK = `
  name=$1-$(cat log 2>/dev/null | wc -l)
  if [ -e kill ] && mkdir "killed-$name" 2>/dev/null; then kill -9 "$(cat kill)"; kill -9 $PPID; exit; fi
  echo "$1" >> log
  [ -z "$2" ] || echo "$2" >> ids
`;

test('a journal that ends after any step, with a torn record, resumes with no step repeated or lost', async () => {
  const scenario = resumable(EVERY_KIND, { mark: MARK });
  const moments = [];
  const listener = ({ type, status }) => {
    // Until the run has gone past a failure, the failed step is one to run again.
    if (type !== 'step_finished' || status === 'failed') return;
    const [path] = scenario.journals();
    moments.push({ path, text: readFileSync(path, 'utf8'), log: scenario.log() });
  };
  expect((await scenario.first({ listener })).said).toBe('');
  expect(scenario.log()).toEqual(MARKS);
  expect(moments.length).toBeGreaterThan(MARKS.length);

  for (const { path, text, log } of moments) {
    for (const old of scenario.journals()) rmSync(old);
    writeFileSync(path.replace(/[^.]+\.jsonl$/, 'stopped.jsonl'), `${text}{"type":"ended","key":"1`, { mode: 0o600 });
    scenario.write('log', log.map((line) => `${line}\n`).join(''));
    expect((await scenario.resume()).said).toBe('');
    expect(scenario.log()).toEqual(MARKS);
  }
  expect(new Set(scenario.read('ids').trim().split('\n')).size).toBe(1);
});

test('a bundle that is killed in the middle of every step gets to the end', async () => {
  const scenario = resumable(EVERY_KIND, { mark: MARK });
  const command = await scenario.command('node');
  for (const round of [...MARKS.keys(), MARKS.length]) {
    const argv = ['sh', '-c', 'echo $$ > kill; exec "$@"', 'sh', ...command, ...(round > 0 ? ['--resume'] : [])];
    const { signal, code, stderr } = await scenario.spawn(argv).done;
    expect(scenario.log(), stderr).toEqual(MARKS.slice(0, round));
    expect(signal ?? code).toBe(round < MARKS.length ? 'SIGKILL' : 0);
    if (round > 0) expect(stderr).toMatch(/Running again: step .*, which was cut off/);
  }
  expect(new Set(scenario.read('ids').trim().split('\n')).size).toBe(1);
}, 180_000);

test.each([
  ['was cut off before a restart', 1, '1-99999999999', true],
  ['was cut off since the last restart', Date.now(), '1-99999999999', false],
  ['stopped in good order before a restart', 1, 'stopped', false],
])('whether records may be missing is said of a run that %s', async (_, time, state, isSaid) => {
  const scenario = resumable('steps: [{ local: test -e go }]');
  await scenario.first();
  const [path] = scenario.journals();
  renameSync(path, path.replace(/\.\d+(-\w*)\.stopped/, `.${time}$1.${state}`));
  const { notes } = await scenario.resume({ dryRun: true });
  expect(notes[0]).toContain('Resuming the run');
  expect(notes.some((note) => note.includes('has restarted since'))).toBe(isSaid);
});

describe.each(NODE_TARGETS)('%s', (target) => {
  test('says how to resume, keeps its journal private, and shows finished steps as skipped', async () => {
    const scenario = resumable(`
      steps:
        - { name: one, local: echo one >> log }
        - { name: two, local: test -e go }
        - { name: three, local: echo three >> log }
    `);
    const command = await scenario.command(target);
    const run = (...args) => scenario.spawn([...command, ...args]).done;
    expect((await run()).stderr).toContain('To continue where it stopped, repeat the command with --resume.');
    expect([scenario.folder, ...scenario.journals()].map((path) => statSync(path).mode & 0o777)).toEqual([
      0o700, 0o600,
    ]);
    appendFileSync(scenario.journals()[0], '{"type":"pas');
    expect((await run('--resume', '--from', 'one')).code).toBe(1);
    scenario.mend();
    const { code, stderr } = await run('--resume');
    expect(stderr).toContain('Running again: step 2 ("two"), which failed');
    expect(stderr).toContain('- one  skipped: done in the earlier run');
    expect([code, scenario.log()]).toEqual([0, ['one', 'one', 'three']]);
    expect((await run('--help')).stdout.match(/^ +--from/gm)).toHaveLength(1);
  });

  test('a live run cannot be resumed, and an interrupted one can', async () => {
    const scenario = resumable('steps: [{ local: "echo waiting; test -e go || sleep 60" }]');
    const command = await scenario.command(target);
    const env = { XDG_STATE_HOME: join(scenario.away, 'state') };
    const live = scenario.spawn([...command, '-q'], { env });
    await live.sees('waiting');
    const refused = await scenario.spawn([...command, '--resume'], { env }).done;
    expect([refused.code, scenario.journals()]).toEqual([2, []]);
    expect(refused.stderr).toContain(`is still going, as process ${live.child.pid}`);
    live.child.kill('SIGTERM');
    await live.done;
    scenario.mend();
    expect((await scenario.spawn([...command, '--resume'], { env }).done).code).toBe(0);
  });
});

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lines, RUNTIMES, TARGETS } from '../support/project.ts';
import { reversed, site } from './support.ts';

const VERSIONED = `
  history: { keep: 2 }
  server: { transport: local }
  variables:
    required: { version: { type: string }, token: { secret: true } }
  steps:
    - write: { content: "{version} {token}\\n", destination: app/conf, remote: true }
    - file: { path: current, state: link, target: "v{version}" }
    - remote: "true"
`;

const deploy = (s, version) => s.ends(0, ['--var', `version=${version}`], { SCC_VAR_token: 'hunter2-token' });
const runsIn = ({ stdout }) => [...stdout.matchAll(/^ {2}\d{4}-\S+ \S+ UTC {2}(.*)$/gm)].map(([, ending]) => ending);

test.each(TARGETS)('runs are listed, pruned and undone one after the other (%s)', async (target) => {
  const s = site(target, VERSIONED);
  await deploy(s, 1);
  const first = s.files();
  await deploy(s, 2);
  const second = s.files();
  for (const version of [3, 3]) await deploy(s, version);

  const listed = await s.ends(0, ['--history']);
  expect(runsIn(listed)).toEqual(['ok', 'ok']);
  expect(listed.stdout.match(/version=.*/g)).toEqual(['version=3', 'version=2']);
  expect(listed.stdout).toMatch(/^server\n.*\n {4}by {6}\S+@\S+, logged in as \S+\n/);
  expect(listed.stdout).toContain('    - write app/conf\n');
  expect(listed.stdout).not.toContain('hunter2');
  const bundle = readdirSync(s.away).find((name) => /\.(cjs|sh)$/.test(name));
  if (bundle)
    expect(listed.stdout).toContain(
      createHash('sha256')
        .update(readFileSync(join(s.away, bundle)))
        .digest('hex'),
    );

  const third = s.files();
  const checked = await s.ends(4, ['--undo', '--check', '--fail-on-change']);
  expect([checked.stderr, s.files()]).toEqual([expect.stringContaining('would reverse: write app/conf'), third]);
  // The plain command may have changed anything.
  expect((await s.ends(5, ['--undo'])).stderr).toContain('not reversed on server: true: it has no `undo`');
  expect(s.files()).toEqual(second);
  await s.ends(5, ['--undo']);
  expect(s.files()).toEqual(first);
  expect((await s.ends(2, ['--undo'])).stderr).toContain('there is no run to undo');
  expect(runsIn(await s.ends(0, ['--history']))).toEqual(Array(2).fill(expect.stringMatching(/^ok, undone /)));
});

describe.each(RUNTIMES)('%s', (target) => {
  const other = RUNTIMES.find((each) => each !== target);
  const kept = (steps, more = '') => `history: true\nserver: { transport: local }\n${more}\nsteps: ${steps}`;

  test('another bundle performs `undo` steps as they were resolved, and asks only for their secrets', async () => {
    const s = site(
      target,
      `
        history: true
        server: { transport: local }
        variables:
          required: { name: { type: string }, password: { secret: true }, unused: { secret: true } }
        sequences:
          tidy: { private: true, steps: [{ file: { path: sub/made, state: absent } }] }
        steps:
          - file: { path: sub, state: directory }
          - remote: touch sub/made; echo "{unused}" | wc -c
            capture: size
            env: { PLACE: "{name}" }
            undo:
              - { remote: exit 3, allow_failure: true }
              - { remote: { command: exit 4, ok_codes: [4] } }
              - { remote: "printf '%s\\\\n' {password} \\"$PLACE\\" {size} >../undone", cwd: sub }
              - { remote: [tee, -a, undone], stdin: "{item} {env:API_TOKEN}\\n", for_each: [x, y], as: item }
              - { remote: touch never, when: name === "other" }
              - tidy
      `,
    );
    const secrets = { SCC_VAR_password: "it's a secret", SCC_VAR_unused: 'not-needed', API_TOKEN: 'first-token' };
    await s.ends(0, ['--var', 'name=a\n$(b)'], secrets);
    expect(s.shell(`grep -rlE 'a secret|not-needed|first-token' ${s.records} || true`)).toBe('');

    const later = site(other, '');
    later.write('s.yaml', `name: ${s.name}\n${kept('[{ remote: "echo {env:API_TOKEN}" }]')}`);
    const refused = await later.ends(2, ['--undo'], { API_TOKEN: 'second-token' });
    expect(refused.stderr.match(/input \w+ has no value/g)).toEqual(['input password has no value']);
    // The record's relative paths start at the login folder, as the steps' did.
    const argv = await later.command(other);
    const env = { SCC_VAR_password: "new 'one'", API_TOKEN: 'second-token' };
    const undone = await later.spawn([...argv.map((word) => (word === 's.yaml' ? later.path(word) : word)), '--undo'], {
      cwd: s.scratch,
      env,
    }).done;
    expect(undone.code, undone.stderr).toBe(0);
    expect(s.shell('ls; cat undone')).toBe("undone\nnew 'one'\na\n$(b)\n11\nx second-token\ny second-token\n");
  });

  test('nothing is undone if a path has changed since, on any host', async () => {
    const s = site(
      target,
      `
        history: true
        hosts: { a: { transport: local }, b: { transport: local } }
        variables: { required: { version: { type: string } } }
        steps: [{ hosts: all, write: { content: "{version}\\n", destination: "\${{ host.name }}", remote: true } }]
      `,
    );
    await s.ends(0, ['--var', 'version=1']);
    await s.ends(0, ['--var', 'version=2']);
    await s.ends(0, ['--var', 'version=3', '--limit', 'b']);
    const versions = () => s.shell('echo $(cat a b)').trim();
    await s.ends(0, ['--undo']);
    expect(versions()).toBe('2 2');

    s.shell('echo mine >a');
    expect((await s.ends(2, ['--undo'])).stderr).toContain(`cannot undo on a: ${s.scratch}/a has changed since`);
    expect(versions()).toBe('mine 2');
    await s.ends(0, ['--undo', '--limit', 'b']);
    expect(versions()).toBe('mine 1');
    s.shell('echo 2 >a');
    await s.ends(0, ['--undo']);
    expect(versions()).toBe('1 1');
    expect(lines(await s.ends(0, ['--history', '--limit', 'a'])).filter((line) => /^\S/.test(line))).toEqual(['a']);
  });

  test('--undo stops at a commit, and passes over a run that was rolled back', async () => {
    const touch = (path) => `{ file: { path: ${path}, state: file } }`;
    const s = site(target, kept(`[${touch('first')}]`));
    await s.ends(0);
    s.rewrite(kept(`[${touch('before')}, { commit: true }, ${touch('after')}]`));
    await s.ends(0);
    const undoable = '{ remote: touch flag, undo: [{ remote: rm flag }] }';
    s.rewrite(kept(`[{ rollback: true, steps: [${touch('failed')}, ${undoable}, { assert: "false" }] }]`));
    await s.ends(1);
    expect(reversed(await s.ends(0, ['--undo']))).toEqual([`make the empty file ${s.scratch}/after`]);
    expect((await s.ends(2, ['--undo'])).stderr).toContain('has passed a `commit`');
    expect(s.shell('echo *')).toBe('before first\n');
    expect((await s.ends(0, ['--history'])).stdout).toContain('- touch flag (reversed)');
  });

  test('a reversal that the bundle cannot perform is refused before anything changes', async () => {
    const s = site(
      target,
      kept('[{ remote: "true", undo: [{ local: touch ran }] }, { file: { path: a, state: file } }]'),
    );
    await s.ends(0);
    expect((await s.ends(2, ['--undo'])).stderr).toContain('needs `local`, which a record cannot hold');
    s.shell(`cd ${s.records}/runs/*/1.1/1; echo operation firewall >kind`);
    expect((await s.ends(2, ['--undo'])).stderr).toContain('needs the operation firewall, which this bundle lacks');
    s.shell(`cd ${s.records}/runs/*/1.1/1; echo operation file >kind; mkdir fields; echo >fields/colour`);
    expect((await s.ends(2, ['--undo'])).stderr).toContain('needs the field file.colour');
    s.shell(`echo 9 >${s.records}/format`);
    expect((await s.ends(1, ['--history'])).stderr).toContain('have format 9');
    expect(s.files()).toEqual(['a 644 ""']);
  });

  test('--history shows no secret that a change was named with', async () => {
    const steps = `[{ file: { path: "a-{token}-b", state: file } },
      { write: { content: "{token}", destination: "c-{token}", remote: true } }]`;
    const s = site(target, kept(steps, 'variables: { required: { token: { secret: true } } }'));
    await s.ends(0, [], { SCC_VAR_token: "hunter2's-token" });
    const { stdout } = await s.ends(0, ['--history']);
    expect(stdout).toMatch(/a-\*{3}-b\n {4}- write c-\*{3}\n/);
    await s.ends(0, ['--undo']);
    expect(s.files()).toEqual([]);
  });

  test('an `undo` that failed is tried once more', async () => {
    const s = site(
      target,
      kept('[{ file: { path: a, state: file } }, { remote: "true", undo: [{ remote: rm ready }] }]'),
    );
    await s.ends(0);
    expect((await s.ends(5, ['--undo'])).stderr).toContain('rm ready: the command exited with code 1: rm: ');
    expect(runsIn(await s.ends(0, ['--history']))).toEqual([expect.stringContaining('partly undone')]);
    s.shell('touch ready');
    await s.ends(0, ['--undo']);
    expect(s.files()).toEqual([]);
  });

  test('a folder that stayed is tried once more, and a failed --undo says what the next will do', async () => {
    const steps = '[{ write: { content: x, destination: "{folder}/conf", remote: true } }]';
    const s = site(target, kept(steps, 'variables: { required: { folder: { type: string } } }'));
    const next = async () => /help: the next --undo will (.*)/.exec((await s.ends(5, ['--undo'])).stderr)?.[1];
    for (const folder of ['a', 'b', 'c']) await s.ends(0, ['--var', `folder=${folder}`]);
    s.shell('touch b/mine c/mine');
    expect(await next()).toMatch(/^try once more/);
    s.shell('rm c/mine');
    await s.ends(0, ['--undo']);
    expect(s.shell('echo * */*')).toBe('a b a/conf b/conf b/mine\n');
    expect(await next()).toMatch(/^try once more/);
    expect(await next()).toMatch(/^not try this again, but undo the run of \d{4}-/);
    expect(s.shell('echo */*')).toBe('a/conf b/mine\n');
  });

  test('--history prints only its list, with the item of each command in a loop', async () => {
    const s = site(target, kept('[{ for_each: [a, b], remote: "touch {item}", undo: [{ remote: "rm {item}" }] }]'));
    await s.ends(0);
    const { stdout, stderr } = await s.ends(0, ['--history']);
    expect(stdout).toContain('    - touch {item} for a\n    - touch {item} for b\n');
    expect(stderr).toBe('');
  });

  test('a run that was killed can be undone, and says what it does not know', async () => {
    const wait = '{ name: migrate, remote: echo waiting; sleep 5, undo: [{ remote: touch never }] }';
    const s = site(target, kept(`[{ file: { path: a, state: file } }, ${wait}]`));
    const running = await s.start();
    await running.sees('waiting\n');
    process.kill(-running.child.pid, 'SIGKILL');
    expect(runsIn(await s.ends(0, ['--history']))).toEqual(['unfinished']);
    expect((await s.ends(5, ['--undo'])).stderr).toContain('migrate: nobody knows whether it ran to its end');
    expect(s.files()).toEqual([]);
  });

  test('only the inputs that lead to the hosts are needed', async () => {
    const s = site(
      target,
      `
        history: true
        server: { transport: "{way}" }
        variables: { required: { how: { type: string }, other: { type: string } }, defined: { way: "{how}" } }
        steps: [{ remote: "echo {other}" }]
      `,
    );
    expect((await s.ends(2, ['--history'])).stderr.match(/input \w+/g)).toEqual(['input how']);
    expect((await s.ends(0, ['--history', '--var', 'how=local'])).stdout).toBe('server\n  No run has been recorded.\n');
    expect((await s.ends(2, ['--undo', '--dry-run'])).stderr).toContain('--undo cannot be used with --dry-run');
    s.rewrite('steps: [{ print: a }]');
    expect((await s.ends(2, ['--undo'])).stderr).toContain('--undo needs a scenario that keeps a history');
  });
});

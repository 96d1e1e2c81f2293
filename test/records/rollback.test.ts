import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isRoot } from '../support/lab.ts';
import { checkYaml, lines, RUNTIMES, TARGETS } from '../support/project.ts';
import { reversed, site } from './support.ts';

const FAIL = '{ assert: "false" }';

test.each(TARGETS)('contents, modes, links and trees come back, before the cleanup (%s)', async (target) => {
  const s = site(
    target,
    `
      server: { transport: local }
      steps:
        - rollback: true
          steps:
            - write: { content: new, destination: conf, remote: true, mode: "0600" }
            - write: { content: newer, destination: alias, remote: true }
            - write: { content: more, destination: log, remote: true, append: true }
            - write: { content: "same\\n", destination: same, remote: true, mode: "0700" }
            - write: { content: x, destination: made/for/it, remote: true }
            - write: { content: x, destination: here }
            - file: { path: old, state: absent }
            - file: { path: current, state: link, target: elsewhere }
            - file: { path: site, mode: "0700", recursive: true }
            - sftp_copy: { source: tree/, destination: site }
            - sftp_copy: { source: tree/, destination: fresh/site }
            - sftp_copy: { source: tree/deep/, destination: site, delete: true, exclude: [linked] }
            - edit: { path: conf, line: more }
            - sftp_copy: { source: tree/index, destination: same }
            - ${FAIL}
          on-fail: [{ remote: cat conf }]
    `,
    { 'tree/index': 'new index', 'tree/deep/page': 'page', 'tree/linked': 'through', 'tree/a \\n\nb': 'odd' },
  );
  s.shell(`
    echo old >conf; ln -s conf alias; echo first >log; echo same >same; ln -s old current
    mkdir -p old/deep site; echo kept >'old/deep/-a *'; echo x >"old/$(printf 'a\\nb\\\\c\\td')"; ln -s nowhere old/link
    chmod 640 old/deep/*; chmod 2750 old/deep
    echo old index >site/index; echo other >site/other; echo behind >behind; ln -s ../behind site/linked`);
  const before = s.files();
  const ran = await s.ends(1);
  expect(s.files()).toEqual(before);
  expect(lines(ran)).toEqual(['old']);
  expect(reversed(ran).at(-1)).toBe('write conf');
  expect(readdirSync(join(s.records, 'runs'))).toEqual([]);
  expect(statSync(s.records).mode & 0o777).toBe(0o700);
});

describe.each(RUNTIMES)('%s', (target) => {
  const local = (steps) => site(target, `server: { transport: local }\nsteps: ${steps}`);

  test('a scenario without `rollback` leaves nothing on the host, and nor does a check', async () => {
    const s = local('[{ file: { path: a, state: file } }, { remote: "true", undo: [{ remote: "false" }] }]');
    await s.ends(0);
    s.rewrite(
      `server: { transport: local }\nsteps: [{ rollback: true, steps: [{ file: { path: b, state: file } }, ${FAIL}] }]`,
    );
    await s.ends(1, ['--check']);
    expect([existsSync(s.records), s.files()]).toEqual([false, ['a 644 ""']]);
  });

  test('`undo` runs newest first, with the values of its time, and only after a success', async () => {
    const s = site(
      target,
      `
        server: { transport: local }
        steps:
          - rollback: true
            steps:
              - for_each: [a, b]
                as: item
                max_parallel: 1
                env: { WHERE: "in {item}" }
                steps: [{ remote: "echo id-{item}", capture: id, undo: [{ remote: "echo undo {id} $WHERE" }] }]
              - { remote: echo one, capture: id, undo: [{ local: "echo {id}", capture: again }, { print: "undo {again}" }] }
              - { remote: echo two, capture: id, undo: [{ print: "undo {id}" }] }
              - { remote: "false", undo: [{ print: never }] }
            finally: [{ print: finally }]
      `,
    );
    const ran = await s.ends(1);
    expect(lines(ran).filter((line) => /^(undo|never|finally)/.test(line))).toEqual([
      ...['undo two', 'undo one', 'undo id-b in b', 'undo id-a in a', 'finally'],
    ]);
  });

  test('what cannot be reversed is listed, the rest is reversed, and data stays', async () => {
    const s = site(
      target,
      `
        server: { transport: local }
        steps:
          - rollback: true
            allow_failure: true
            steps:
              - write: { content: x, destination: first, remote: true }
              - file: { path: data/empty, state: directory }
              - file: { path: app.log, state: file }
              - write: { content: new, destination: conf, remote: true }
              - { name: serve, remote: echo row >data/rows; echo line >>app.log; echo edited >conf }
              - { name: migrate, remote: "true", undo: [{ remote: exit 7 }] }
              - ${FAIL}
      `,
    );
    s.shell('echo old >conf');
    const ran = await s.ends(5, ['-q']);
    expect(s.files()).toEqual(['app.log 644 "line\\n"', 'conf 644 "edited\\n"', 'data/ 755', 'data/rows 644 "row\\n"']);
    const listed = [...ran.stderr.matchAll(/not reversed on server: (.*)/g)].map(([, text]) => text);
    expect(listed.map((text) => text.replaceAll(`${s.scratch}/`, '').replace(/in \/.*/, 'in …'))).toEqual([
      'migrate: its `undo` failed: the command exited with code 7',
      'serve: it has no `undo`',
      'write conf: conf has changed since; what it held before is in …',
      'make the empty file app.log: app.log has changed since',
      'make the directory data/empty: data has gained other files',
    ]);
    expect(s.shell(`cat ${/before is in (.*)/.exec(ran.stderr)[1]}`)).toBe('old\n');
  });

  test('the copy of a file that could not be put back outlives the run', async () => {
    const steps = '[{ file: { path: data/rows, state: absent } }, { remote: rmdir data && false }]';
    const s = local(`[{ rollback: true, steps: ${steps} }]`);
    s.shell('mkdir data; echo row >data/rows');
    const ran = await s.ends(5);
    expect(s.shell(`cat ${/its folder has gone; what it held before is in (.*)/.exec(ran.stderr)[1]}`)).toBe('row\n');
  });

  test('a removed folder is not put back through a link that has taken its place', async () => {
    const steps = '[{ file: { path: data, state: absent, recursive: true } }, { remote: ln -s other data && false }]';
    const s = local(`[{ rollback: true, steps: ${steps} }]`);
    s.shell('mkdir data other; echo row >data/rows');
    expect((await s.ends(5)).stderr).toContain('data has changed since');
    expect(s.shell('ls other')).toBe('');
  });

  test('a rollback stays inside its step, and stops at a commit', async () => {
    const touch = (path) => `{ file: { path: ${path}, state: file } }`;
    const s = site(
      target,
      `
        server: { transport: local }
        steps:
          - ${touch('before')}
          - parallel:
              - { rollback: true, allow_failure: true, steps: [${touch('left')}, ${FAIL}], on-fail: [${touch('noted')}] }
              - { rollback: true, steps: [${touch('right')}] }
          - { rollback: true, allow_failure: true, for_each: [1, 2], as: n, steps: [${touch('"each{n}"')}, { assert: n === 1 }] }
          - rollback: true
            steps:
              - ${touch('committed')}
              - commit: true
              - { rollback: true, steps: [${touch('inner')}] }
              - { rollback: true, for_each: [1, 2], as: n, steps: [${touch('"loop{n}"')}, { assert: n === 1 }], on-fail: [{ local: ls, undo: [{ remote: "true" }] }] }
      `,
    );
    const ran = await s.ends(1);
    expect(lines(ran)).toEqual(['before', 'committed', 'each1', 'inner', 'noted', 'right']);
    expect(s.shell('echo *')).toBe('before committed each1 noted right\n');
  });

  test.each([
    ['true', '2 1 2 1', ['done', 'failed', 'done', 'untouched']],
    ['all', '1 1 1 1', ['rolled-back', 'failed', 'rolled-back', 'untouched']],
  ])('`rollback: %s` on hosts', async (kind, versions, statuses) => {
    const s = site(
      target,
      `
        hosts: { a: { transport: local }, b: { transport: local }, c: { transport: local }, d: { transport: local } }
        steps:
          - hosts: all
            batch: 3
            rollback: ${kind}
            steps:
              - write: { content: "2\\n", destination: "\${{ host.name }}", remote: true }
              - { remote: "echo \${{ host.name }}", capture: who, undo: [{ local: "echo {who} >>order" }] }
              - { assert: host.name !== "b" }
      `,
    );
    s.shell('for host in a b c d; do echo 1 >$host; done');
    const ran = await s.ends(1, ['--format', 'json']);
    expect(s.shell('echo $(cat a b c d)').trim()).toBe(versions);
    expect(s.shell('echo $(cat order)').trim()).toBe(kind === 'all' ? 'b c a' : 'b');
    expect(JSON.parse(lines(ran).at(-1)).hosts.map(({ status }) => status)).toEqual(statuses);
  });

  test.each([
    ['an interrupt', '', 130],
    ['a timeout', 'timeout: 3s,', 1],
  ])('%s is rolled back', async (_, option, code) => {
    const wait = `{ ${option} remote: echo waiting; sleep 60 }`;
    const s = local(`[{ rollback: true, steps: [{ file: { path: made, state: directory } }, ${wait}] }]`);
    const running = await s.start();
    await running.sees('waiting\n');
    if (!option) running.child.kill('SIGINT');
    const ran = await running.done;
    expect([ran.code, s.files()], ran.stderr).toEqual([code, []]);
  });

  test('records of a later format are refused before anything changes', async () => {
    const s = local('[{ rollback: true, file: { path: made, state: file } }]');
    s.shell(`mkdir -p ${s.records}; echo 2 >${s.records}/format`);
    const ran = await s.ends(1);
    expect(ran.stderr).toContain(`the records in ${s.records} have format 2`);
    expect(s.files()).toEqual([]);
  });

  test.skipIf(!isRoot)('an account that has no room for records changes nothing', async () => {
    const s = local('[{ rollback: true, sudo: nobody, write: { content: x, destination: made, remote: true } }]');
    const ran = await s.ends(1);
    expect(ran.stderr).toMatch(/cannot keep records in \/nonexistent\/.*: Permission denied/);
    expect(s.files()).toEqual([]);
  });
});

test.each([
  ['{ rollback: all, remote: id }', 'can be all only on a step with `hosts`'],
  ['{ rollback: always, remote: id }', '`rollback` cannot be `always`'],
  ['{ commit: false }', '`commit` can only be true'],
  ['{ file: { path: a }, undo: [{ remote: id }] }', '`undo` has no effect here'],
  ['{ remote: id, undo: [{ remote: id, capture: a }] }, { print: "{a}" }', '`a`'],
])('%s is refused', async (steps, message) => {
  const checked = await checkYaml(`server: { transport: local }\nsteps: [${steps}]`);
  expect([checked.code, checked.stderr]).toEqual([2, expect.stringContaining(message)]);
});

describe('--resume', () => {
  const count = (name) => `{ remote: echo ${name} >>log, undo: [{ remote: echo not-${name} >>log }] }`;

  test('repeats what was rolled back, and not what was committed', async () => {
    const steps = `[${count('a')}, { commit: true }, { steps: [${count('b')}] }, { name: last, remote: test -e ready }]`;
    const s = site('interpret', `server: { transport: local }\nsteps: [{ rollback: true, steps: ${steps} }]`);
    await s.ends(1);
    s.shell('touch ready');
    expect((await s.ends(2, ['--resume', '--from', 'last'])).stderr).toContain('has been rolled back');
    await s.ends(0, ['--resume']);
    expect(s.shell('echo $(cat log)')).toBe('a b not-b b\n');
  });

  test('goes back to the hosts that `all` rolled back', async () => {
    const s = site(
      'interpret',
      `
        hosts: { a: { transport: local }, b: { transport: local } }
        steps:
          - hosts: all
            batch: 1
            rollback: all
            steps: [{ file: { path: "\${{ host.name }}", state: file } }, { remote: test -e ready, when: host.name === "b" }]
      `,
    );
    await s.ends(1);
    s.shell('touch ready');
    expect((await s.ends(0, ['--resume'])).stderr).toMatch(/Running again: step 1.1 .* on a, b, which had finished/);
    expect(s.shell('echo *')).toBe('a b ready\n');
  });

  test('refuses a run that has been undone', async () => {
    const steps = '[{ file: { path: a, state: file } }, { remote: "false" }]';
    const s = site('interpret', `history: true\nserver: { transport: local }\nsteps: ${steps}`);
    await s.ends(1);
    await s.ends(1, ['--resume']);
    await s.ends(0, ['--undo']);
    expect((await s.ends(2, ['--resume'])).stderr).toContain('--undo has run on server since');
  });
});

import { describe, expect, test } from 'vitest';
import { checkYaml, lines, RUNTIMES } from '../support/project.ts';
import { site } from './support.ts';

describe.each(RUNTIMES)('%s', (target) => {
  const other = RUNTIMES.find((each) => each !== target);

  test('handlers run again on the restored files, after a rollback and after --undo', async () => {
    const s = site(
      target,
      `
      history: true
      server: { transport: local }
      variables: { required: { text: { type: string } } }
      tasks:
        remote:
          load: { command: "cat conf >>seen && ! grep -q bad conf", changed_when: true, notify: tell }
          tell: { command: echo told >>seen }
      steps:
        - rollback: true
          steps: [{ write: { content: "{text}\\n", destination: conf, remote: true }, notify: load }]
    `,
    );
    const seen = () => s.shell('cat seen; rm seen').trim().split('\n');
    s.shell('echo old >conf');
    expect((await s.ends(0, ['--var', 'text=new'])).stderr).not.toContain('warning');
    expect(seen()).toEqual(['new', 'told']);
    await s.ends(1, ['--var', 'text=bad']);
    expect(seen()).toEqual(['bad', 'new']);

    const later = site(other, '');
    later.write('s.yaml', `name: ${s.name}\nhistory: true\nserver: { transport: local }\nsteps: [{ print: other }]`);
    const command = (await later.command(other)).map((word) => (word === 's.yaml' ? later.path(word) : word));
    const undone = await s.spawn([...command, '--undo'], { cwd: s.scratch }).done;
    expect(undone.code, undone.stderr).toBe(0);
    expect(seen()).toEqual(['old', 'told']);
  });

  test('a handler that failed in an --undo is tried once more, before an earlier run is undone', async () => {
    const s = site(
      target,
      `
      history: true
      server: { transport: local }
      tasks: { remote: { load: { command: "test ! -e broken && cp conf loaded" } } }
      steps: [{ write: { content: new, destination: conf, remote: true }, notify: load }]
    `,
    );
    s.shell('printf old >conf');
    await s.ends(0);
    s.shell('touch broken');
    await s.ends(5, ['--undo']);
    s.shell('rm broken');
    await s.ends(0, ['--undo']);
    expect(s.shell('cat loaded')).toBe('old');
    expect((await s.ends(2, ['--undo'])).stderr).toContain('there is no run to undo');
  });

  test('--undo repeats a handler that the run left to a later one, and tries that once more', async () => {
    const s = site(
      target,
      `
      history: true
      server: { transport: local }
      tasks: { remote: { load: { command: "test ! -e broken && cp conf loaded" } } }
      steps:
        - { write: { content: new, destination: conf, remote: true }, notify: load }
        - { remote: test -e ready, read_only: true }
    `,
    );
    s.shell('printf old >conf');
    await s.ends(1);
    s.shell('touch ready');
    await s.ends(0);
    expect(s.shell('cat loaded; touch broken')).toBe('new');
    expect((await s.ends(5, ['--undo'])).stderr).toContain('the next --undo will try once more');
    s.shell('rm broken');
    await s.ends(0, ['--undo']);
    expect(s.shell('cat conf loaded')).toBe('oldold');
    expect((await s.ends(2, ['--undo'])).stderr).toContain('there is no run to undo');
  });

  test('--undo keeps the key of a command on this machine that it has not reversed', async () => {
    const s = site(target, 'history: true\nserver: { transport: local }\nsteps: [{ local: echo ran, applied: a }]');
    await s.ends(0);
    expect((await s.ends(5, ['--undo'])).stderr).toContain('apply a: its step has not been wholly reversed');
    expect(lines(await s.ends(0))).toEqual([]);
  });

  test.each([
    ['a rollback', 'true', []],
    ['--undo', 'false', ['--undo']],
  ])('%s forgets a key of `applied` only with all of its step', async (_, fails, undo) => {
    const s = site(
      target,
      `
      history: true
      server: { transport: local }
      variables: { required: { fails: { type: boolean } } }
      steps:
        - rollback: true
          steps:
            - { remote: echo ran a, applied: a, undo: [{ remote: "true" }] }
            - { remote: echo ran b, applied: b, undo: [{ remote: "false" }] }
            - { remote: echo ran c, changed_when: false, undo: [{ remote: "false" }] }
            - assert: "!fails"
    `,
    );
    let ended = await s.ends(undo.length > 0 ? 0 : 5, ['--var', `fails=${fails}`]);
    if (undo.length > 0) ended = await s.ends(5, undo);
    expect(ended.stderr).toContain('not reversed on server: apply b: its step has not been wholly reversed');
    expect(ended.stderr).not.toMatch(/not reversed on server: (apply a|echo ran c)/);
    expect(lines(await s.ends(0, ['--var', 'fails=false']))).toEqual(['ran a', 'ran c']);
  });
});

test('the compiler warns of a handler that --undo could not run again', async () => {
  const checked = await checkYaml(
    `history: true
server: { transport: local }
tasks: { local: { tell: { command: echo told } } }
steps: [{ file: { path: a, state: file }, notify: tell }]`,
  );
  expect([checked.code, checked.stderr]).toEqual([
    0,
    expect.stringContaining(
      "warning[W261]: a host's record cannot hold the `local` in this handler, so --undo will refuse a run that ran it",
    ),
  ]);
});

import { chmodSync, existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isRoot, lab } from '../support/lab.ts';
import { checkYaml, lines, project, TARGETS } from '../support/project.ts';
import { staged } from './staged.ts';

test('mistakes in an operation are found when compiling', async () => {
  const { code, stderr } = await checkYaml(`
    server: { transport: local }
    tasks:
      file:
        pathless: { state: directory }
    steps:
      - task: pathless
      - file: { path: /a, stat: directory }
      - file: { path: /a, state: directry }
      - file: { path: /a, state: link }
      - file: { path: /a, state: file, target: /b, recursive: true }
      - file: { path: /a, mode: rwx, owner: "a:b:c" }
      - file: { path: "", state: absent }
      - file: { path: [/a, /b] }
      - file: { path: "{nowhere}", recursive: maybe }
      - file: { path: /a, group: shop }
      - { file: { path: /a }, capture: text }
      - { name: made, file: { path: /a, state: file } }
      - print: \${{ steps.made.previos }} \${{ steps.made.previous * 2 }} \${{ steps.made.changed }}
  `);
  expect(code).toBe(2);
  await expect(stderr).toMatchFileSnapshot('messages.txt');
});

describe.each(TARGETS)('%s', (target) => {
  const LOCAL = `
    server: { transport: local }
    tasks:
      file:
        folder: { path: "~/{name}", state: directory, variables: { name: shop } }
    steps:
      - task: folder
      - print: \${{ steps.folder.changed }}
      - { name: home, file: { path: "~/", state: absent }, allow_failure: true }
      - print: \${{ steps.home.status }}
  `;

  test('an operation can be a task, goes by its own name, and spares the home', async () => {
    const p = project({ 's.yaml': LOCAL });
    const dry = await p.run(target, ['--dry-run']);
    expect(dry.stderr).toContain('path=~/shop state=directory');
    expect(existsSync(join(p.home, 'shop'))).toBe(false);

    const run = await p.run(target);
    expect(lines(run)).toEqual(['true', 'failed']);
    expect(run.stderr).toContain(`change: make the directory ${p.home}/shop`);
    expect(existsSync(join(p.home, 'shop'))).toBe(true);

    const events = lines(await p.run(target, ['--format', 'json'])).map(JSON.parse);
    expect(events[0].plan[0].action).toBe('file');
    expect(events.find(({ type }) => type === 'step_finished')).toMatchObject({
      step: { action: 'file' },
      changed: false,
    });
    expect((await p.run(target, ['--list'])).stdout).toContain('1. folder (file)');
  });

  test('a folder that holds the home is spared too', async () => {
    const p = project({
      's.yaml': '{ server: { transport: local }, steps: [{ file: { path: "{env:SCRATCH}/homes", state: absent } }] }',
    });
    const home = join(p.scratch, 'homes/shop');
    mkdirSync(home, { recursive: true });
    const run = await p.run(target, [], { env: { HOME: home } });
    expect(run.stderr).toContain("holds the login user's home");
    expect([run.code, existsSync(home)]).toEqual([1, true]);
  });

  test('a change that fails is not reported as made', async () => {
    const step = `{ file: { path: "{env:SCRATCH}/${'long'.repeat(99)}", state: file } }`;
    const p = project({ 's.yaml': `{ server: { transport: local }, steps: [${step}] }` });
    const { stderr } = await p.run(target);
    expect(stderr).toMatch(/cannot make the empty file \S+: .*File name too long/);
    expect(stderr).not.toContain('change:');
  });

  test.skipIf(!isRoot)('another user may start in a folder that is closed to them', async () => {
    const step = '{ file: { path: "{env:SCRATCH}/theirs", state: directory, owner: daemon, mode: 750, sudo: daemon } }';
    const p = project({ 's.yaml': `{ server: { transport: local }, steps: [${step}] }` });
    chmodSync(p.dir, 0o700);
    chmodSync(p.home, 0o700);
    expect(await p.run(target)).toMatchObject({ code: 0 });
    expect(statSync(join(p.scratch, 'theirs')).mode & 0o7777).toBe(0o750);
  });

  test.skipIf(!isRoot)('over SSH, it takes sudo to get past a closed folder, and a secret stays masked', async () => {
    const l = await lab();
    const p = project({
      's.yaml': `
        parent: lab.yaml
        variables: { required: { token: { secret: true } } }
        steps:
          - cwd: "{env:SCRATCH}"
            steps:
              - { name: blind, file: { path: closed/kept, state: absent }, allow_failure: true }
              - file: { path: "closed/{token}", state: file, mode: "0600", owner: ${l.users.plain}, sudo: true }
              - file: { path: theirs, state: directory, sudo: ${l.users.plain} }
          - print: \${{ steps.blind.status }}
      `,
      'lab.yaml': l.parent(),
    });
    mkdirSync(join(p.scratch, 'closed/kept'), { recursive: true });
    chmodSync(join(p.scratch, 'closed'), 0o700);
    const run = await p.run(target, l.args, { env: { ...l.env, SCC_VAR_TOKEN: 'hunter2hunter2' } });
    expect(run).toMatchObject({ code: 0, stdout: 'failed\n' });
    expect(run.stderr).toContain('closed/kept: Permission denied');
    expect(run.stderr).not.toContain('hunter2');
    const [made, theirs] = ['closed/hunter2hunter2', 'theirs'].map((path) => statSync(join(p.scratch, path)));
    expect([made.mode & 0o7777, made.uid]).toEqual([0o600, theirs.uid]);
    expect(theirs.uid).not.toBe(0);
  });
});

test.each(['node', 'sh'])(
  'only a %s bundle that uses an operation carries it, and inspect shows it',
  async (target) => {
    const carried = async (step) => {
      const p = project({ 's.yaml': `{ server: { transport: local }, steps: [${step}] }` });
      const [, bundle] = await p.command(target);
      return { text: readFileSync(bundle, 'utf8'), inspection: await p.scc(['inspect', bundle]) };
    };
    expect((await carried('{ remote: id }')).text).not.toMatch(/ensure_directory|take_field/);
    const { text, inspection } = await carried('{ file: { path: /srv/shop, state: absent, sudo: true } }');
    expect(text).toContain('ensure_directory');
    expect(inspection.code).toBe(0);
    expect(inspection.stdout).toMatch(/1 file \[as root\] \(s\.yaml:1\)\n +path: \/srv\/shop\n +state: absent\n/);
    expect(inspection.stdout).toContain('holds no other code');
  },
);

test.each(['interpret', 'sh'])(
  'a check gets past what an earlier step would take out of the way (%s)',
  async (target) => {
    const p = staged('mkdir -p folder shop/current clone built && touch plain clone/a built/a', [
      ...['folder', 'plain', 'shop/current', 'clone'].map((path) => ({ file: { path, state: 'absent' } })),
      { file: { path: 'folder', state: 'link', target: 'built' } },
      { file: { path: 'plain/inside', state: 'directory' } },
      { release: { source: 'built', remote: true, root: 'shop' } },
      { git: { url: 'far', destination: 'clone' } },
    ]);
    const { code, said } = await p.run(target, ['--check']);
    expect([code, ...said.slice(4).map((text) => text.replace('depends on an earlier change: ', ''))]).toEqual([
      0,
      'folder is a directory, so it cannot be made a link',
      'cannot make plain/inside: plain is not a directory',
      'shop/current is not a link',
      'clone is neither empty nor a clone',
    ]);
  },
);

test("the habits of Ansible's `lineinfile` that would write something else are refused", async () => {
  const { code, stderr } = await checkYaml(`
    server: { host: web.example.com }
    steps:
      - edit: { path: /etc/a, line: first, before: BOF }
      - edit: { path: /etc/a, line: 'port \\1', match: '^listen (.*)' }
      - edit: { path: /etc/a, line: 'rewrite \\1', match: '^(?:rewrite) ' }
  `);
  expect([code, stderr.match(/^error\[.*/gm)]).toEqual([
    2,
    [
      'error[E229]: `before` is a pattern, so BOF is those letters',
      'error[E229]: `line` is plain text, and cannot name a group of `match`',
    ],
  ]);
});

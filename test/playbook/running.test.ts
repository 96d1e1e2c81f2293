import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { expectAsAnsible, hasAnsible, playbook } from './support.ts';
import { logOf, ownName, say } from './trace.ts';

const PLAY = '- hosts: all\n  gather_facts: false\n';
const play = (...lines) =>
  `${PLAY}  tasks:\n${lines.map((line) => (line.startsWith(' ') ? line : `    - ${line}`)).join('\n')}\n`;
const GATE = '{ name: gate, command: "test -e {{ out }}/open" }';
const open = (site) => writeFileSync(join(site.scratch, 'open'), '');

const journalsOf = ({ home }) =>
  readdirSync(join(home, '.local'), { recursive: true, withFileTypes: true })
    .flatMap((entry) => (entry.isFile() ? readFileSync(join(entry.parentPath, entry.name), 'utf8') : []))
    .join('\n');

test('a bundle shows the names of tasks, points at a failure, and ends with the counts', async () => {
  const site = playbook({
    'site.yml': `${PLAY}  roles: [web]\n`,
    'roles/web/tasks/main.yml': `
      - { name: "Greet {{ inventory_hostname }}", script: greet.sh }
      - { name: Passed over, ping: , when: false }
      - { name: Breaks, shell: echo no room >&2; exit 4, when: inventory_hostname == 'a' }
    `,
    'roles/web/files/greet.sh': '#!/bin/sh\n',
    'hosts.ini':
      'a\nb\nc ansible_connection=ssh ansible_host=127.0.0.1 ansible_ssh_common_args="-o ProxyCommand=false"\n',
  });
  const { code, stderr, counts } = await site.withScc([], { target: 'node', env: { TMPDIR: site.away } });
  expect(code).toBe(1);
  expect(stderr).toContain('✓ [b] web : Greet b');
  expect(stderr).toContain(
    'error: the command exited with code 4\n       no room\n  --> roles/web/tasks/main.yml:3, in step "web : Breaks" on a\n',
  );
  expect(stderr).toMatch(/ b {2}done +ok=1 {2}changed=1 {2}unreachable=0 {2}failed=0 {2}skipped=2 /);
  expect(stderr).toMatch(/Failed after \S+ \(exit code 1\)/);
  expect(counts.c).toMatchObject({ unreachable: 1, failed: 0 });
  expect(readdirSync(site.away).filter((name) => name.startsWith('scc-playbook'))).toEqual([]);
});

test('a bundle keeps what a task writes beside the playbook', async () => {
  const site = playbook({ 'site.yml': play('script: make.sh'), 'make.sh': '#!/bin/sh\necho only >key\n' });
  const { stderr } = await site.withScc([], { target: 'node', env: { TMPDIR: site.away } });
  const [, kept] = /the run wrote key beside the playbook, so (\S+) is kept/.exec(stderr);
  expect(readdirSync(kept)).toEqual(['key']);
});

test("the flags have Ansible's short forms, and list without running", async () => {
  const site = playbook({
    'site.yml': play(`{ name: One, ${say('{{ word }}')}, tags: x }`, `{ name: Two, ${say('two')}, tags: [y] }`),
    'hosts.ini': 'a\nb\n',
  });
  const listed = await site.withScc(['--list-tasks', '--list-hosts', '--skip-tags=y', '-lb'], { target: 'node' });
  expect(listed.stdout).toBe('play 1: all\n  hosts (1):\n    b\n  tasks:\n    One  [x]\n');
  expect((await site.withScc(['-CD', '-e', 'word=w'])).left).toEqual({});
  expect((await site.withScc(['-l', 'b', '-t', 'x', '-f', '1', '-e', 'word=w'])).left).toEqual({
    b: expect.objectContaining({ text: 'w\n' }),
  });
  for (const [args, message] of [
    [['-l', 'nobody'], '--limit: no host matches "nobody"'],
    [['-f', 'many'], '--forks must be a whole number above 0'],
    [['--var', 'a=b'], 'unknown option --var\nhelp: variables are given as -e NAME=VALUE'],
    [['-K'], '--ask-become-pass needs a terminal'],
  ])
    expect(await site.withScc(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test('`no_log` keeps a value out of the output, the report and the journal', async () => {
  const site = playbook({
    'site.yml': play(
      '{ shell: "echo {{ item }} | rev", loop: [hunter22], register: made, no_log: true }',
      '{ copy: { dest: "{{ out }}/hunter22", content: hunter22 }, no_log: true }',
      '{ debug: { msg: hunter22 }, no_log: true }',
      'debug: { msg: "is {{ made.results[0].stdout | upper }}" }',
      '{ shell: "echo hunter22; exit 1", no_log: true, until: false, retries: 1, delay: 0 }',
    ),
  });
  const { stdout, stderr, report } = await site.withScc(['-v', '--diff']);
  expect(stderr).toContain('the task failed, and the cause is hidden by `no_log`');
  expect([stdout, stderr, JSON.stringify(report), journalsOf(site)].join()).not.toMatch(/hunter22|22retnuh/i);
});

test('a handler survives a failed run, and runs once', async () => {
  const site = playbook({
    [ownName()]: play(
      '{ copy: { dest: "{{ out }}/conf", content: new }, notify: restart }',
      GATE,
      `  handlers: [{ name: restart, ${say('restart')} }]`,
    ),
  });
  expect(logOf(await site.withScc())).toEqual([]);
  open(site);
  const second = await site.withScc();
  expect(second.stderr).toContain('an earlier run left the handler "restart" to be run on a');
  expect(logOf(second)).toEqual(['restart']);
  expect(logOf(await site.withScc())).toEqual(['restart']);
});

test.each([
  ['that only `changed_when` reports', '{ stat: { path: / }, changed_when: not ansible_check_mode, notify: restart }'],
  [
    'of an earlier item than the one that names the handler',
    `{ file: { path: "{{ item[0] }}", state: directory }, notify: "{{ item[1] }}", loop: [["{{ out }}/new", []], [/, restart]] }`,
  ],
])('a handler survives a failed run after a change %s', async (_, task) => {
  const site = playbook({ [ownName()]: play(task, GATE, `  handlers: [{ name: restart, ${say('restart')} }]`) });
  expect(logOf(await site.withScc())).toEqual([]);
  open(site);
  expect((await site.withScc(['--check'])).stderr).toContain('an earlier run left the handler "restart"');
});

describe('--resume', () => {
  test('repeats no finished task, keeps their values, and starts a block again that has been cleaned up', async () => {
    const site = playbook({
      [ownName()]: play(
        `set_fact: { stamp: "{{ lookup('pipe', 'date +%N') }}" }`,
        `{ ${say('first {{ stamp }}')}, notify: done }`,
        '{ command: echo kept, register: first }',
        `{ ${say('ignored; false')}, ignore_errors: true }`,
        `{ block: [{ ${say('tried; false')} }], rescue: [{ ${say('rescued')} }] }`,
        'meta: flush_handlers',
        `{ ${say('second')}, notify: done }`,
        `{ block: [{ ${say('prepare')} }, ${GATE}], always: [{ ${say('tidy')} }] }`,
        `{ ${say('{{ first.stdout }} {{ stamp }}')} }`,
        `  handlers: [{ name: done, ${say('handler')} }]`,
      ).replaceAll(/echo (\w+); false (>>.*?)"/g, 'echo $1 $2; false"'),
    });
    const [first, ...rest] = logOf(await site.withScc());
    expect(rest).toEqual(['ignored', 'tried', 'rescued', 'handler', 'second', 'prepare', 'tidy']);
    open(site);
    const resumed = await site.withScc(['--resume']);
    expect(resumed.code).toBe(0);
    expect(logOf(resumed).slice(8)).toEqual(['prepare', 'tidy', first.replace('first', 'kept'), 'handler']);
    expect(logOf(await site.withScc(['--tags', 'none']))).toHaveLength(12);
  });

  test('writes a template again if it now gives another text, and only then', async () => {
    const site = playbook({
      'site.yml': play('{ template: { src: "{{ item }}.j2", dest: "{{ out }}/{{ item }}" }, loop: [a, b] }', GATE),
      'templates/a.j2': '{{ port }}',
      'templates/b.j2': 'the same',
    });
    await site.withScc(['-e', 'port=1']);
    open(site);
    const { left, stderr } = await site.withScc(['-e', 'port=2', '--resume']);
    expect(left.a.text).toBe('2');
    expect(stderr.match(/its template now gives another text/g)).toHaveLength(1);
  });

  test('copies a file or a folder again if it has changed, and only then', async () => {
    const site = playbook({
      'site.yml': play('{ copy: { src: "{{ item }}", dest: "{{ out }}/" }, loop: [a, b, c, d] }', GATE),
      'files/a': 'old',
      'files/b': 'the same',
      'files/c/inner/e': 'old',
      'files/d/f': 'the same',
    });
    await site.withScc();
    open(site);
    site.write('files/a', 'new');
    site.write('files/c/inner/e', 'new');
    const { left, stderr } = await site.withScc(['--resume']);
    expect([left.a.text, left['c/inner/e'].text]).toEqual(['new', 'new']);
    expect(stderr.match(/the files that it sends have changed/g)).toHaveLength(2);
  });

  test('runs a script again if its file has changed, and only then', async () => {
    const script = (word) => `#!/bin/sh\necho ${word} >>"$1/a"\n`;
    const site = playbook({
      'site.yml': play('{ script: "{{ item }}.sh {{ out }}", loop: [mended, same] }', GATE),
      'files/mended.sh': script('old'),
      'files/same.sh': script('same'),
    });
    await site.withScc();
    open(site);
    site.write('files/mended.sh', script('new'));
    expect(logOf(await site.withScc(['--resume']))).toEqual(['old', 'same', 'new']);
  });

  test('does not take a secret result, which was not stored, for an empty one', async () => {
    const site = playbook({
      'site.yml': play(
        '{ command: echo hunter22, register: made, no_log: true }',
        GATE,
        `{ ${say('changed')}, when: made is changed }`,
        `{ ${say("{{ made.stdout | default('') }}")} }`,
      ),
    });
    await site.withScc();
    open(site);
    const resumed = await site.withScc(['--resume']);
    expect(logOf(resumed)).toEqual(['changed']);
    expect(resumed.stderr).toContain('so the earlier run did not store its `stdout`');
  });

  test('goes on after Ctrl-C, which stops the command and runs no `always`', async () => {
    const site = playbook({
      'site.yml': play(
        `{ ${say('first')} }`,
        `{ block: [{ name: waits, shell: "test -e {{ out }}/open || sleep 60", ignore_errors: true }], always: [{ ${say('last')} }] }`,
      ),
    });
    const running = await site.begin();
    await running.sees('[a] waits');
    running.child.kill('SIGINT');
    expect((await running.done).code).toBe(130);
    expect(logOf({ left: site.left() })).toEqual(['first']);
    open(site);
    expect(logOf(await site.withScc(['--resume']))).toEqual(['first', 'last']);
  });
});

test('--undo reverses modules, and lists commands as not reversed', async () => {
  const site = playbook({
    [ownName()]: play(
      'file: { path: "{{ out }}/folder", state: directory }',
      'copy: { dest: "{{ out }}/old", content: new }',
      '{ name: Looks, command: "true", changed_when: false }',
      `{ name: Migrates, ${say('migrated')} }`,
    ),
  });
  writeFileSync(join(site.scratch, 'old'), 'old');
  const bundle = { target: 'node', build: ['--history'] };
  expect((await site.withScc([], bundle)).left.old.text).toBe('new');
  expect((await site.withScc(['--history'], bundle)).stdout).toContain('Migrates');
  const undone = await site.withScc(['--undo'], bundle);
  expect(undone.left).toEqual({ old: expect.objectContaining({ text: 'old' }), a: expect.anything() });
  expect(undone.stderr).toMatch(/not reversed.*Migrates/);
  expect(undone.stderr).not.toContain('Looks');
});

test('--history and --undo show nothing of what a `no_log` task has changed, and still reverse it', async () => {
  const site = playbook({
    [ownName()]: play(
      '{ name: Keys, copy: { dest: "{{ out }}/{{ item }}", content: new-heron }, loop: [otter, badger], no_log: true }',
      'copy: { dest: "{{ out }}/plain", content: plain }',
    ),
  });
  writeFileSync(join(site.scratch, 'otter'), 'old-heron');
  const run = (...args) => site.withScc(['--keep-history', '--diff', '-v', ...args]);
  const runs = [await run(), await run('--history'), await run('--undo', '--check'), await run('--undo')];
  expect(runs[1].stdout).toMatch(/- Keys at \S+:4, item 2, change 1 \(hidden by `no_log`\)\n.*write \S+plain/);
  expect(runs[3]).toMatchObject({ code: 0, left: { otter: { text: 'old-heron' } } });
  expect(Object.keys(runs[3].left)).toEqual(['otter']);
  expect(JSON.stringify(runs.map(({ left, ...shown }) => shown))).not.toMatch(/otter|badger|heron/);
});

test('a change on a host that no play names is said to be beyond --undo, when it is made and then', async () => {
  const site = playbook({
    [ownName()]: play(
      'copy: { dest: "{{ out }}/own", content: a }',
      '{ name: Far, copy: { dest: "{{ out }}/far", content: a }, delegate_to: localhost }',
    ),
  });
  const { stderr } = await site.withScc(['--keep-history']);
  expect(stderr.match(/:\d: --undo will not reverse.*/g)).toEqual([
    ':5: --undo will not reverse this change, since no play logs in to localhost as this task does',
  ]);
  const undone = await site.withScc(['--keep-history', '--undo']);
  expect([undone.code, Object.keys(undone.left)]).toEqual([5, ['far']]);
  expect(undone.stderr).toContain('not reversed on a: Far, on localhost');
});

test('a task with `check_mode` leaves no planned text for a real edit to build on', async () => {
  const edit = (line) => `lineinfile: { path: "{{ out }}/a", line: ${line}, create: true }`;
  const site = playbook({ 'site.yml': play(`{ ${edit('planned')}, check_mode: true }`, edit('real')) });
  expect(logOf(await site.withScc())).toEqual(['real']);
});

test('a host that is sure to reach what scc lacks is refused before its first change', async () => {
  const site = playbook({
    'site.yml': play(
      `{ ${say('first')}, register: first }`,
      'include_vars: "{{ kind }}.yml"',
      '{ win_ping: , when: is_wanted | default(true) }',
      'include_tasks: "tasks/{{ kind }}.yml"',
      `{ win_ping: , when: "first is changed and kind == 'late'", ignore_errors: true }`,
    ),
    'tasks/odd.yml': '- win_ping:\n',
    'tasks/plain.yml': '[]',
    'tasks/late.yml': '[]',
    ...Object.fromEntries(['odd', 'plain', 'late'].map((kind) => [`vars/${kind}.yml`, 'is_wanted: false\n'])),
    'hosts.ini': 'a kind=odd\nb kind=plain\nc kind=late\n',
  });
  const ran = await site.withScc();
  expect(ran.report.hosts.map(({ status }) => status)).toEqual(['failed', 'done', 'failed']);
  expect(Object.keys(ran.left)).toEqual(['b', 'c']);
  expect(ran.stderr).toMatch(/a would reach this task, so it is refused now\n {2}--> tasks\/odd.yml:1/);
});

test.skipIf(!existsSync('/usr/bin/apt-get'))('`package` takes the `module_defaults` of the manager', async () => {
  const site = playbook({
    'site.yml': play('{ package: { name: bash }, module_defaults: { apt: { upgrade: unheard-of } } }'),
  });
  expect((await site.withScc(['--check'])).stderr).toContain('`upgrade` must be one of');
});

test.skipIf(!hasAnsible || !existsSync('/usr/bin/apt-get'))('a module may be named by `ansible_pkg_mgr`', async () => {
  const tasks = [
    { set_fact: { ansible_pkg_mgr: 'apt' } },
    { action: '{{ ansible_pkg_mgr }} name=bash state=present' },
    { action: { module: '{{ ansible_pkg_mgr }}', name: 'bash', state: 'present' } },
  ];
  const site = JSON.stringify([{ hosts: 'all', gather_facts: false, tasks }]);
  const { counts } = await expectAsAnsible({ 'site.yml': site }, ['--check']);
  expect(counts.a).toMatchObject({ ok: 3, changed: 0 });
});

test('an include that never ends is stopped, and a task that takes too long', async () => {
  const site = playbook({
    'site.yml': play('{ command: sleep 60, timeout: 1, ignore_errors: true }', 'include_tasks: again.yml'),
    'again.yml': '- { block: [include_tasks: again.yml], rescue: [include_tasks: again.yml] }\n',
  });
  const { code, stderr } = await site.withScc();
  expect(code).toBe(1);
  expect(stderr).toContain('timed out after 1 s');
  expect(stderr).toContain('error: includes are nested more than 200 deep\n  --> again.yml:1');
});

test('under `free` a host does not wait for the others', async () => {
  const site = playbook({
    'site.yml': play(
      `{ shell: "until test -e {{ out }}/b; do sleep 0.05; done", timeout: 20, when: inventory_hostname == 'a' }`,
      `{ ${say('done')} }`,
      '  strategy: free',
    ),
    'hosts.ini': 'a\nb\n',
  });
  expect((await site.withScc()).code).toBe(0);
  expect(existsSync(join(site.scratch, 'a'))).toBe(true);
});

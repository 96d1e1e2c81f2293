import { describe, expect, test } from 'vitest';
import { isRoot, lab, until } from '../support/lab.ts';
import { project, RUNTIMES, TARGETS } from '../support/project.ts';
import { down, errorsOf, fleet, rowsOf, TOUCH, unknownOf } from './support.ts';

const ALWAYS = [{ that: 'true' }];

describe.each(TARGETS)('%s', (target) => {
  test.skipIf(!isRoot)('--preflight prints one table, and runs no step', async () => {
    const site = await fleet(
      { w1: {}, 'long-name': {}, unused: {} },
      {
        lock: 'preflight',
        steps: [
          { local: 'touch {env:SCRATCH}/here' },
          { hosts: 'w1', remote_sudo: TOUCH },
          { hosts: 'long-name', sftp_copy: { source: 'app.conf', destination: '{env:SCRATCH}/' } },
        ],
      },
      { 'app.conf': 'a' },
    );
    expect(await site.run(target, ['--preflight'])).toMatchObject({
      code: 0,
      stdout: '',
      stderr: [
        'Preflight',
        '  host       login     sudo      programs  room      requires',
        '  w1         ok        ok        -         -         -',
        '  long-name  ok        -         ok        ok        -',
        'The preflight found no fault, and changed nothing\n',
      ].join('\n'),
    });
    expect(site.touched()).toEqual([]);
  });

  test.skipIf(!isRoot)('every fault of every host is listed, in the events and the report too', async () => {
    const { users } = await lab();
    const site = await fleet(
      { good: {}, off: await down(), plain: { username: users.plain }, wrong: { sudo_password: '{env:OTHER}' } },
      {
        requires: [{ hosts: 'plain', that: 'facts.cpus > 9999', message: 'too small' }],
        steps: [{ hosts: 'all', batch: 1, remote_sudo: TOUCH }],
      },
    );
    const run = await site.run(target, ['--report', 'report.json'], { OTHER: 'not-the-password' });
    expect(run.code).toBe(3);
    expect(rowsOf(run)).toEqual([
      'good ok ok - - -',
      'off failed - - - -',
      'plain ok failed - - failed',
      'wrong ok failed - - -',
    ]);
    expect(errorsOf(run)).toEqual([
      expect.stringMatching(/^off: .*refused/),
      expect.stringMatching(/^plain: sudo on plain refused to run a shell as root/),
      'plain: too small: `facts.cpus > 9999` is false',
      'wrong: sudo on wrong refused the password',
    ]);
    expect(run.stderr).not.toContain('not-the-password');
    expect(site.touched()).toEqual([]);
    const report = JSON.parse(site.read('report.json'));
    expect(report).toMatchObject({ status: 'refused', exit_code: 3, steps: [], hosts: [] });
    expect(report.errors).toHaveLength(4);
    expect(report.preflight).toEqual({
      hosts: [
        { name: 'good', login: 'ok', sudo: 'ok' },
        { name: 'off', login: 'failed' },
        { name: 'plain', login: 'ok', sudo: 'failed', requires: 'failed' },
        { name: 'wrong', login: 'ok', sudo: 'failed' },
      ],
      unknown: [],
    });

    const limited = await site.run(target, ['--limit', 'good', '--format', 'json'], { OTHER: 'unused' });
    const last = JSON.parse(limited.stdout.trimEnd().split('\n').at(-1));
    expect(last).toMatchObject({ status: 'ok', preflight: { hosts: [{ name: 'good', login: 'ok', sudo: 'ok' }] } });
    expect(site.touched()).toEqual(['good']);
  });

  test('a scenario with no hosts passes, and runs nothing', async () => {
    const folder = project({ 's.yaml': 'steps: [{ local: touch ran }]' });
    const run = await folder.run(target, ['--preflight']);
    expect(run).toMatchObject({ code: 0, stderr: 'The preflight found no fault, and changed nothing\n' });
    expect(folder.exists('ran')).toBe(false);
  });
});

describe.each(RUNTIMES)('%s', (target) => {
  test('a host key that is not known fails the login', async () => {
    const stranger = await (await lab()).sshd();
    const site = await fleet(
      { w1: { host: '127.0.0.1', port: stranger.port } },
      { steps: [{ hosts: 'w1', remote: TOUCH }] },
    );
    const run = await site.run(target, ['--preflight']);
    expect(run.code).toBe(3);
    expect(errorsOf(run)).toEqual([expect.stringMatching(/^w1: .*key/)]);
  });

  test('the run uses the connection that the preflight made', async () => {
    const server = await (await lab()).sshd();
    const site = await fleet(
      { w1: { host: '127.0.0.1', port: server.port } },
      { requires: [{ that: 'facts.cpus > 0' }], steps: [{ hosts: 'w1', remote: TOUCH }] },
    );
    expect(await site.run(target, server.args)).toMatchObject({ code: 0 });
    expect(site.touched()).toEqual(['w1']);
    expect(server.log().match(/Accepted publickey/g)).toHaveLength(1);
  });

  test.skipIf(!isRoot)('sudo is tried as each step uses it', async () => {
    const { account, users } = await lab();
    const narrow = account({ sudoers: ['%u ALL=(root) /usr/bin/touch'] }).name;
    const site = await fleet(
      {
        narrow: { username: narrow },
        none: { username: users.plain },
        other: { variables: { owner: users.plain } },
        absent: { variables: { owner: 'scct_nobody' } },
        later: {},
        direct: { username: users.plain, sudo: false },
      },
      {
        steps: [
          { hosts: ['narrow', 'none'], remote_sudo: ['touch', '{env:SCRATCH}/listed'] },
          { hosts: ['other', 'absent'], sudo: '{owner}', steps: [{ remote: TOUCH }] },
          { hosts: 'later', steps: [{ remote: './make-user' }, { remote: TOUCH, sudo: 'scct_nobody' }] },
          { hosts: 'direct', remote_sudo: TOUCH },
        ],
      },
    );
    const run = await site.run(target, ['--preflight']);
    expect(run.code).toBe(2);
    expect(rowsOf(run)).toEqual([
      'narrow ok ok - - -',
      'none ok failed - - -',
      'other ok ok - - -',
      'absent ok failed - - -',
      'later ok unknown - - -',
      'direct ok - - - -',
    ]);
    expect(errorsOf(run)[0]).toBe('none: sudo is missing, or lets this user run nothing');
    expect(site.touched()).toEqual([]);
  });

  test('a host that is down is a fault only if a step is sure to need it', async () => {
    const off = await down();
    const on = (hosts, options) => ({ hosts, remote: 'true', ...options });
    const site = await fleet(
      Object.fromEntries(
        ['sure', 'asked', 'unasked', 'skipped', 'maybe', 'allowed', 'idle', 'made'].map((name) => [name, off]),
      ),
      {
        variables: { required: { full: { type: 'boolean', default: false } } },
        steps: [
          { local: 'echo no', capture: 'answer' },
          on('sure'),
          on('asked', { when: '!full' }),
          on('unasked', { when: 'full' }),
          on('skipped', { tags: ['slow'] }),
          on('maybe', { when: 'answer === "yes"' }),
          on('allowed', { allow_failure: true }),
          { hosts: 'idle', print: 'hello' },
          on('{answer}'),
          { local: './start-machine' },
          on('made'),
        ],
      },
    );
    const run = await site.run(target, ['--preflight', '--skip', 'slow']);
    expect(run.code).toBe(3);
    expect(rowsOf(run).map((row) => row.split(' ', 2).join(' '))).toEqual([
      'sure failed',
      'asked failed',
      'unasked -',
      'maybe unknown',
      'allowed unknown',
      'idle -',
      'made unknown',
    ]);
    expect(unknownOf(run)).toEqual([
      'the hosts of `{answer}` are known only in the run',
      expect.stringMatching(/^maybe: .*, but the run may not need that$/),
      expect.stringMatching(/^allowed: .*, but the run may not need that$/),
      expect.stringMatching(/^made: .*, but an earlier step may change that$/),
    ]);
  });

  test('a run begins with it only where the scenario says so', async () => {
    const hosts = { w1: {}, off: await down() };
    const steps = [{ hosts: 'all', batch: 1, remote: TOUCH }];
    const plain = await fleet(hosts, { steps });
    expect((await plain.run(target)).stderr).not.toContain('Preflight');
    expect(plain.touched()).toEqual(['w1']);

    const careful = await fleet(hosts, { requires: ALWAYS, history: true, steps });
    for (const args of [['--dry-run'], ['--history'], ['--undo']])
      expect((await careful.run(target, args)).stderr).not.toContain('Preflight');
    expect(rowsOf(await careful.run(target, ['--check']))).toEqual(['w1 ok - - - -', 'off failed - - - -']);
    for (const other of ['--no-preflight', '--dry-run', '--check', '--undo'])
      expect(await careful.run(target, ['--preflight', other])).toMatchObject({
        code: 2,
        stderr: `error: --preflight cannot be used with ${other}\n`,
      });
    expect(careful.touched()).toEqual([]);
  });

  test('in a large fleet, the hosts where all is well are counted', async () => {
    const hosts = Object.fromEntries(Array.from({ length: 41 }, (_, n) => [`w${n}`, { variables: { n } }]));
    const site = await fleet(hosts, { requires: [{ that: 'n !== 7' }], steps: [{ hosts: 'all', print: 'hello' }] });
    const run = await site.run(target);
    expect(run).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('  ok on 40 of 41 hosts\n') });
    expect(rowsOf(run)).toEqual(['w7 - - - - failed']);
  });

  test('Ctrl-C ends it, and no step runs', async () => {
    const folder = project({
      's.yaml': `
        requires: [{ that: true }]
        hosts: { slow: { transport: [sh, -c, "touch asked; sleep 30", sh] } }
        steps: [{ local: touch ran }, { hosts: slow, remote: "true" }]`,
    });
    const run = await folder.start(target);
    await until(() => folder.exists('asked'));
    run.child.kill('SIGINT');
    expect(await run.done).toMatchObject({ code: 130 });
    expect(folder.exists('ran')).toBe(false);
  });
});

test('an account with nothing but SFTP is enough for a copy', async () => {
  const server = await (await lab()).sshd({ config: ['ForceCommand internal-sftp'] });
  const there = { host: '127.0.0.1', port: server.port };
  const site = await fleet(
    { files: there, commands: there },
    {
      steps: [
        { hosts: 'all', sftp_copy: { source: 'app.conf', destination: '{env:SCRATCH}/' } },
        { hosts: 'commands', remote: 'true' },
      ],
    },
    { 'app.conf': 'a' },
  );
  const run = await site.run('interpret', ['--preflight', ...server.args]);
  expect(rowsOf(run)).toEqual(['files ok - - unknown -', 'commands failed - - - -']);
});

// What the screen says is what runs, and what has run.

import { expect, test } from 'vitest';
import { isRunning } from '../session/support.ts';
import { isRoot, lab } from '../support/lab.ts';
import { project } from '../support/project.ts';
import { openTui } from './support.ts';

test('a cancelled roll-out stays through a dry run and a restart, and resumes on the unfinished hosts', async () => {
  const p = project({
    's.yaml': `
      hosts: { w1: { transport: local }, w2: { transport: local }, w3: { transport: local }, w4: { transport: local } }
      variables: { required: { version: {} } }
      steps:
        - { name: build, local: "true" }
        - name: roll out
          hosts: all
          batch: 1
          remote: cd {env:SCRATCH}; test \${{ host.name }} != w3 -o -e go || sleep 50; echo \${{ host.name }} {version} >> done
          on-fail: [{ name: tidy, local: "true" }]`,
  });
  const first = await openTui(p, ['s.yaml']);
  await first.sees('Dry run');
  await first.press('7', 'Enter');
  await first.sees(/roll out +2 of 4/, /○ w4/, / [⠀-⣿] w3/);
  await first.press('C-c');
  expect(await first.sees('Cancelled', 'cancelled hosts: w3', 's resume')).not.toMatch(/SIGINT|failed/);
  await first.press('e');
  await first.sees('^S stopped run');
  await first.press('C-d', 'Enter');
  await first.sees('planned', 'run again');
  await first.press('q');
  await first.ends(0);

  p.write('../scratch/go', '');
  const tui = await openTui(p, ['s.yaml']);
  await tui.sees('^S stopped run');
  await tui.press('C-s');
  await tui.sees('Cancelled', /■ w3 +cancelled/);
  await tui.press('s');
  await tui.sees('Will run: roll out on w3, w4.');
  await tui.press('Down', 'Down');
  await tui.sees('Resume from roll out', 'Will run: roll out on w1, w2, w3, w4.', '● all hosts');
  await tui.press('Right');
  await tui.sees('● unfinished hosts: w3, w4', 'Will run: roll out on w3, w4.');
  await tui.press('Enter');
  await tui.sees('Done', /✓ build +done earlier/, /✓ w1 +done earlier/);
  expect(p.read('../scratch/done')).toBe('w1 7\nw2 7\nw3 7\nw4 7\n');
  await tui.press('e');
  expect(await tui.sees('Dry run')).not.toContain('stopped run');
});

test('each question names its host and takes an Enter of its own, and each host has its own cause', async () => {
  const p = project({
    's.yaml': String.raw`
      hosts: { a: { transport: local, variables: { why: disk full } }, b: { transport: local, variables: { why: port taken } } }
      steps:
        - hosts: all
          steps:
            - prompt: { variable: zones, type: list, choices: [x, y], default: [y] }
            - { name: start, remote: 'sleep 1; printf "\0337%s\0338\n" {why}; exit 3' }`,
  });
  const tui = await openTui(p, ['s.yaml']);
  await tui.sees('Dry run');
  await tui.press('Enter');
  await tui.sees('Question for a', '[ ] x  [x] y');
  await tui.press('Enter', 'Enter');
  await tui.sees('Question for b');
  await tui.press('Right', 'Enter');
  await tui.sees('Failed', /start on a: .*code 3\n +│ disk full\n/, /start on b: .*code 3\n +│ port taken\n/);
});

const FORM = (port, entry = 'ship') => `
  environments: { prod: {} }
  sequences:
    ${entry}:
      inputs:
        key: {}
        port: { default: ${port} }
        zones: { type: list, choices: [x, y], default: "\${{ key !== '' ? ['y'] : ['x'] }}" }
      steps: [{ local: "printf %s {key} > key; echo {port} {zones} > got" }]`;

test('the run gets what the form shows, or the form says what has changed', async () => {
  const p = project({ 'a.yaml': FORM(80), '../home/b.json': '{ "steps": [{ "print": "hi" }] }' });
  const tui = await openTui(p, ['--env', 'prod']);
  await tui.sees('› a.yaml');
  await tui.press('Enter');
  await tui.sees('on prod');
  await tui.press('Down');
  await tui.tmux('set-buffer', 'one\ntwo\nthree\nfour\n', ';', 'paste-buffer', '-p');
  await tui.sees('one↵two↵three↵four↵', '[ ] x  [x] y');
  p.write('a.yaml', FORM(81));
  await tui.press('Enter');
  await tui.sees('Done');
  expect([p.read('key'), p.read('got')]).toEqual(['one\ntwo\nthree\nfour\n', '80 y\n']);
  await tui.press('r');
  await tui.sees('The file has changed, so nothing was run. Look at port.', /port +81/);
  p.write('a.yaml', FORM(81, 'send'));
  await tui.press('C-r');
  await tui.sees('no longer has the entry point ship');

  await tui.press('C-o');
  await tui.sees('Choose a scenario');
  await tui.press('~', 'Enter');
  await tui.sees('› b.json');
  await tui.press('Enter');
  expect(await tui.sees('Dry run')).not.toContain('prod');
});

test.skipIf(!isRoot)('a mistyped sudo password is asked for again, and giving up stops a remote handler', async () => {
  const server = await lab();
  const p = project({
    's.yaml': `
      parent: lab.yaml
      variables: { required: { secret_name: { choices: [db, mail], default: db }, pin: { secret: true, pattern: '\\d{4}' } } }
      steps: [{ remote_sudo: id -un }, { name: work, remote: 'echo wor""king {secret_name} {pin}; sleep 60' }]
      on-fail: [{ name: tidy, remote: 'echo tidying $$; sleep 60' }]`,
    'lab.yaml': server.parent({ sudo_password: undefined }),
  });
  const tui = await openTui(p, ['s.yaml', ...server.args]);
  await tui.sees('● db  ○ mail');
  await tui.press('Down', '12x');
  await tui.sees(/•••\s+must match/);
  await tui.press('BSpace', '34', 'Enter');
  await tui.sees('sudo password for');
  await tui.press('mistyped', 'Enter');
  await tui.sees('That password was refused');
  await tui.press(server.password, 'Enter');
  await tui.sees('working db ***');
  await tui.press('C-c');
  const [, pid] = /tidying (\d+)/.exec(await tui.sees(/tidying \d+/, /tidy .* ([1-9][\d.]*s|[3-9]\d\dms)/));
  await tui.press('C-c');
  await tui.sees('Cancelled');
  expect(isRunning(pid)).toBe(false);
});

test('a stopped run belongs to its inventory, and a run is not repeated on hosts that were never shown', async () => {
  const p = project({
    's.yaml': 'site: { web: {} }\nsteps: [{ hosts: web, remote: "false" }]',
    'live.ini': '[web]\nlive1 ansible_connection=local\n',
    'trial.ini': '[web]\ntrial1 ansible_connection=local\n',
  });
  const live = await openTui(p, ['s.yaml', '-i', 'live.ini']);
  await live.sees('live1');
  await live.press('Enter');
  await live.sees('s resume');
  p.write('live.ini', '[web]\nlive[1:2] ansible_connection=local\n');
  await live.press('r');
  await live.sees('nothing was run. Look at the hosts.', 'live2', '^S stopped run');
  const trial = await openTui(p, ['s.yaml', '-i', 'trial.ini']);
  expect(await trial.sees('trial1', 'Dry run', '^T check')).not.toContain('stopped run');
});

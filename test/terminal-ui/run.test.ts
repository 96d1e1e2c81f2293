import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { lab } from '../support/lab.ts';
import { project, SCC } from '../support/project.ts';
import { openTmux } from '../support/tmux.mjs';
import { openTui } from './support.ts';

async function started(p, args = [], env = {}) {
  const tui = await openTui(p, ['scenario.yaml', ...args], env);
  await tui.sees('Dry run');
  await tui.press('Enter');
  return tui;
}

test('a deploy asks about the host key, fails and rolls back, resumes from a step, and runs again', async () => {
  const l = await lab();
  const p = project({
    'scenario.yaml': `
      parent: lab.yaml
      steps:
        - { name: count, local: echo once >> runs }
        - { name: upload, sftp_copy: { source: app.txt, destination: "{env:SCRATCH}/app" } }
        - name: switch
          remote: cd {env:SCRATCH} && echo new > live && cat healthy
          on-fail: [{ name: roll back, remote: "echo old > {env:SCRATCH}/live" }]
        - { name: announce, print: shipped }
    `,
    'lab.yaml': l.parent(),
    'app.txt': 'the app',
    known_hosts: '',
  });
  const onHost = (name) => readFileSync(`${p.scratch}/${name}`, 'utf8');
  const tui = await started(p, ['--known-hosts', 'known_hosts', '--report', 'report.json'], l.env);
  await tui.sees('Waiting for you', 'SHA256:', '● no');
  await tui.press('y', 'Enter');
  await tui.sees('Failed', /✓ upload/, /✗ switch +exit 1/, /✓ on-fail: roll back/, /announce +not run/, 'run again');
  expect([onHost('app'), onHost('live'), p.read('known_hosts')]).toEqual([
    'the app',
    'old\n',
    expect.stringContaining('ssh-'),
  ]);

  await tui.press('S');
  expect(
    await tui.sees('To start from another step', '─ switch on server', 'cat: healthy: No such file'),
  ).not.toContain('echo once');
  p.write('../scratch/healthy', 'all is well\n');
  await tui.press('S');
  await tui.sees('Done', 'all is well', 'shipped');
  expect([onHost('live'), p.read('runs')]).toEqual(['new\n', 'once\n']);

  await tui.press('r');
  await expect.poll(() => p.read('runs'), { timeout: 30_000 }).toBe('once\nonce\n');
  await tui.sees('Done', /✓ count/);
  await tui.press('q');
  await tui.ends(0);
  expect(JSON.parse(p.read('report.json')).status).toBe('ok');
});

test('output is only text, scrolls and follows a resize; prompts and interactive commands work in place', async () => {
  const p = project({
    'scenario.yaml': String.raw`
      steps:
        - name: noisy
          local: seq -f 'line %g' 500; printf '\033[?1049l\033]2;taken\007\033[2Jstill text\n'
        - prompt: { variable: size, type: integer, label: How many }
        - local: { command: 'printf "name? " && read -r name && echo "$name" {size} > got', interactive: true }
    `,
  });
  const tui = await started(p);
  await tui.sees('How many', 'line 500', 'still text');
  expect(await tui.tmux('display', '-p', '#{alternate_on} #{pane_title}')).toMatch(/^1 (?!taken)/);
  await tui.press('x', 'Enter');
  await tui.sees('must be a whole number');
  await tui.press('C-u', '7', 'Enter');
  await tui.sees(/^name\?/m);
  await tui.press('Ada', 'Enter');
  await tui.sees('Done');
  expect(p.read('got')).toBe('Ada 7\n');

  await tui.press('Down', 'PageUp');
  expect(await tui.sees('─ noisy', 'line 480', 'End follows')).not.toContain('line 500');
  await tui.press('Home');
  await tui.sees(/^ line 1$/m);
  await tui.tmux('resize-window', '-x', '140', '-y', '12');
  await tui.sees(/prompt size.* line 1$/m, /^─{140}\n q quit.*\n$/m);
  await tui.tmux('resize-window', '-x', '30', '-y', '8');
  await tui.sees('too small');
  await tui.press('q');
  await tui.ends(0);
});

const SLOW =
  'steps: [{ local: "echo wai\'\'ting; sleep 50", finally: [{ local: "touch cleaned; sleep ${PAUSE:-0}" }] }]';

test('Ctrl-C runs the cleanup, and a second gives it up', async () => {
  const p = project({ 'scenario.yaml': SLOW });
  const tui = await started(p, [], { PAUSE: '50' });
  await tui.sees('waiting');
  await tui.press('C-c');
  // A second Ctrl-C within 200 ms is taken for an echo of the first.
  await tui.sees('Cleaning up', /finally: .* ([1-9][\d.]*s|[3-9]\d\dms)/);
  await expect.poll(() => p.exists('cleaned'), { timeout: 30_000 }).toBe(true);
  await tui.press('C-c');
  await tui.sees('Cancelled');
  await tui.press('q');
  await tui.ends(130);
});

test('Ctrl-Z gives the terminal back to the shell until fg, and inputs that a recipe ignores are no fault', async () => {
  const p = project({ 'recipe.yaml': 'version: 1\nsteps: [{ action: host.list }]' });
  const shell = await openTmux(['bash', '--norc'], { cwd: p.dir, env: { HOME: p.home, PS1: 'ready> ' } });
  onTestFinished(shell.close);
  await shell.sees('ready>');
  await shell.press(`'${process.execPath}' '${SCC}' interpret --tui recipe.yaml --dryrun -a SPARE=1`, 'Enter');
  await shell.sees('Dry run');
  await shell.press('C-z');
  await shell.sees(/Stopped[\s\S]*ready>/);
  expect(await shell.tmux('display', '-p', '#{alternate_on} #{cursor_flag}')).toBe('0 1\n');
  await shell.tmux('resize-window', '-x', '60');
  await shell.press('fg', 'Enter');
  await shell.sees('Dry run', /^─{60}\n Enter run/m);
  await shell.press('Enter');
  await shell.sees('Done', '1 planned');
});

test('SIGTERM restores the terminal, and ends it after the cleanup', async () => {
  const p = project({ 'scenario.yaml': SLOW });
  const tui = await started(p);
  await tui.sees('waiting');
  tui.kill('SIGTERM');
  expect(await tui.ends(143)).toContain('Interrupted');
  expect(p.exists('cleaned')).toBe(true);
});

test('a terminal that is closed still gets its cleanup', async () => {
  const p = project({ 'scenario.yaml': SLOW });
  const tui = await started(p);
  await tui.sees('waiting');
  await tui.tmux('kill-server');
  await expect.poll(() => p.exists('cleaned'), { timeout: 30_000 }).toBe(true);
});

test('a crash restores the terminal, and can be read there', async () => {
  const p = project({
    'scenario.yaml': SLOW,
    'crash.cjs': "process.on('SIGUSR2', () => { throw new Error('a planted bug'); });",
  });
  const tui = await openTui(p, ['scenario.yaml'], { NODE_OPTIONS: '--require ./crash.cjs' });
  await tui.sees('Dry run');
  tui.kill('SIGUSR2');
  expect(await tui.ends(1)).toContain('a planted bug');
});

import { expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { openTui } from './support.ts';

const FORM = `
  environments: { prod: { variables: { defined: { stage: prod } } } }
  variables:
    defined: { stage: dev }
    required:
      owner: { default: ops, read_only: true }
  steps: [{ print: main }]
  sequences:
    release:
      inputs:
        count: { type: integer, max: 5, label: Workers }
        key: { secret: true }
        archive: { type: path }
        colour: { choices: [red, teal], default: red }
        zones: { type: list, choices: [a, b, c] }
        quick: { type: boolean, default: false }
      steps:
        - local: echo {stage} {owner} {count} {key} {archive} {colour} {zones} {quick} "$NODE_ENV$FORCE_COLOR" | tee got
`;

test('from the browser, through every kind of control and a dry run, to a real one', async () => {
  const p = project({ 'ops/shop.yaml': FORM, 'build/app.tgz': '', 'notes.txt': '' });
  const tui = await openTui(p, [], { CI: 'true' });
  expect(await tui.sees('Choose a scenario', '› build/')).not.toContain('notes.txt');
  await tui.press('Enter', 'BSpace', 'Down', 'Enter', 'Enter');
  await tui.sees('Entry point');
  await tui.press('Right', 'Tab', 'Right', 'Tab', 'x', 'Enter');
  await tui.sees('shop › release on prod', 'ops (read-only)', /› Workers.*\n +needs a value/);
  await tui.press('9');
  await tui.sees('must be at most 5, not 9');
  await tui.press('BSpace', '3', 'Down');
  // The newline of a paste starts nothing.
  await tui.tmux('set-buffer', 'hunter2\n', ';', 'paste-buffer', '-p');
  expect(await tui.sees(/› key \* +•{7}\s/)).not.toContain('hunter2');
  await tui.press('Down', 'C-b');
  await tui.sees('Choose a file', 'notes.txt');
  await tui.press('bui', 'Enter', 'Enter', 'Down', 't', 'Down', 'Space', 'Left', 'Space', 'Down', 'Space', 'C-d');
  await tui.sees('DRY RUN', 'build/app.tgz', '● teal', '[x] a  [ ] b  [x] c');
  await tui.press('Enter');
  await tui.sees('1 planned', 'run again');
  expect(p.exists('got')).toBe(false);

  await tui.press('e');
  await tui.sees('Workers');
  await tui.press('C-d', 'Enter');
  expect(await tui.sees('Done', 'prod ops 3 *** build/app.tgz teal a c true')).not.toContain('hunter2');
  expect(p.read('got')).toBe('prod ops 3 hunter2 build/app.tgz teal a c true \n');
  await tui.press('n');
  await tui.sees('Choose a scenario', 'shop.yaml');
  await tui.press('Escape');
  expect(await tui.ends(0)).toContain('Done in');
});

test('a scenario with errors shows them, cannot be run, and can be read again', async () => {
  const p = project({ 'scenario.yaml': 'steps: [{ local: "echo {nope}" }]' });
  const tui = await openTui(p, [], { NO_COLOR: '1' });
  await tui.sees('› scenario.yaml');
  await tui.press('Enter');
  await tui.sees('This scenario cannot run', 'scenario.yaml:1:', '^^^^');
  expect(await tui.screen('-e')).not.toMatch(/[[;]3[1-6]m/);
  await tui.press('Enter');
  p.write('scenario.yaml', 'steps: [{ local: "echo fine" }]');
  await tui.press('C-r');
  await tui.sees(/Dry run/);
  await tui.press('C-c');
  expect((await tui.ends(130)).trim()).toBe('[exit 130, restored]');
});

test('without a terminal it is refused', async () => {
  const result = await project({ 'scenario.yaml': FORM }).scc(['interpret', '--tui']);
  expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('--tui needs a terminal') });
});

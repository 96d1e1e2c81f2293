import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isRunning } from '../session/support.ts';
import { isRoot, lab } from '../support/lab.ts';
import { project } from '../support/project.ts';
import { CHROMIUM, eventually, open, shareBrowser } from './browser.ts';

const TWO_HOSTS = 'hosts: { a: { transport: local }, b: { transport: local } }';

describe.skipIf(!CHROMIUM)('a run in the page', { timeout: 180_000 }, () => {
  shareBrowser();

  test('a double click on Yes trusts one host key', async () => {
    const server = await lab();
    const files = project({
      's.yaml': `
        parent: lab.yaml
        hosts:
          a: { host: 127.0.0.1, port: ${server.port} }
          b: { host: 127.0.0.2, port: ${server.port} }
        steps: [{ hosts: 'a, b', remote: 'true' }]
      `,
      'lab.yaml': server.parent(),
    });
    const { page, button, verdict } = await open(files, ['s.yaml'], server.env);
    await button('Run').click();
    const first = await page.locator('.question').textContent();
    await button('Yes').click();
    // The second click comes when the next question is there, as a slow double click's does.
    await eventually(() => page.locator('.question').textContent()).not.toBe(first);
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await button('No').click();
    await verdict('Failed');
    expect(readFileSync(join(files.home, '.ssh/known_hosts'), 'utf8').trim().split('\n')).toHaveLength(1);
  });

  test('each prompt names its host, and each host that fails shows its own cause', async () => {
    const files = project({
      's.yaml': `
        ${TWO_HOSTS}
        steps:
          - hosts: all
            steps:
              - { prompt: { variable: cause, label: Cause } }
              - { name: migrate, local: 'seq 5; echo {cause}; echo giving up >&2; exit 1' }
      `,
    });
    const { page, button, verdict } = await open(files, ['s.yaml']);
    await button('Run').click();
    for (const [host, cause] of Object.entries({ a: 'disk full', b: 'no such table' })) {
      await page.getByRole('heading', { name: `For ${host}`, exact: true }).waitFor();
      await page.getByRole('textbox', { name: 'Cause' }).fill(cause);
      await button('Answer').click();
    }
    await verdict('Failed');
    const said = (host) => page.locator('.errors li', { hasText: `migrate on ${host} ·` }).locator('samp');
    expect((await said('a').allTextContents()).sort()).toEqual(['4', '5', 'disk full', 'giving up']);
    expect((await said('b').allTextContents()).sort()).toEqual(['4', '5', 'giving up', 'no such table']);
  });

  test('giving up the cleanup stops a remote handler, and Ctrl-C gives the page the result', async () => {
    const server = await lab();
    const files = project({
      's.yaml': `
        parent: lab.yaml
        variables: { required: { seconds: { default: '60' } } }
        steps: [{ name: work, remote: 'echo working; sleep 60' }]
        on-fail: [{ name: tidy, remote: 'echo tidying $$; sleep {seconds}; echo tidied' }]
      `,
      'lab.yaml': server.parent(),
    });
    const { scc, page, button, verdict, log } = await open(files, ['s.yaml', ...server.args], server.env);
    await button('Run').click();
    await eventually(log).toContain('working');
    await button('Cancel').click();
    const [pid] = (await page.getByText(/^tidying \d+$/).textContent()).match(/\d+/);
    await button('Give up the cleanup').click();
    await verdict('Cancelled');
    expect(isRunning(pid)).toBe(false);

    await page.getByLabel('seconds').fill('0.5');
    await button('Run').click();
    await verdict('Running');
    await eventually(log).toContain('working');
    scc.child.kill('SIGINT');
    expect((await scc.done).code).toBe(130);
    await page.getByText('scc is not answering').waitFor();
    expect(await page.locator('.summary output').textContent()).toBe('Cancelled');
    expect(await log()).toContain('tidied');
  });

  test('a run whose scc is killed is not shown as running', async () => {
    const files = project({ 's.yaml': 'steps: [{ prompt: { variable: ticket } }]' });
    const { scc, button, verdict } = await open(files, ['s.yaml']);
    await button('Run').click();
    await verdict('Waiting for you');
    scc.child.kill('SIGKILL');
    await verdict('Outcome unknown');
    expect([await button('Cancel').count(), await button('Answer').count()]).toEqual([0, 0]);
  });

  test.skipIf(!isRoot)('a mistyped sudo password is asked for again', async () => {
    const server = await lab();
    const files = project({
      's.yaml': 'parent: lab.yaml\nsteps: [{ remote_sudo: id -un }]',
      'lab.yaml': server.parent({ sudo_password: undefined }),
    });
    const { page, button, verdict, log } = await open(files, ['s.yaml', ...server.args]);
    await button('Run').click();
    await page.getByLabel(/^sudo password for/).fill('mistyped');
    await button('Answer').click();
    await page.getByLabel(/^That password was refused/).fill(server.password);
    await button('Answer').click();
    await verdict('Done');
    expect(await log()).toEqual(['root']);
  });

  test('the log hides escapes, and its search finds a word across a broken line', async () => {
    const files = project({
      's.yaml': 'steps: [{ local: cat out }]',
      out: `\x1b7saved\x1b8\x1b=\x1bM\n${'x'.repeat(1997)}needle\nneed\nle\n`,
    });
    const { page, button, verdict, log } = await open(files, ['s.yaml']);
    await button('Run').click();
    await verdict('Done');
    expect((await log())[0]).toBe('saved');
    await page.getByLabel('Search the log').fill('Needle');
    await eventually(log).toEqual([`${'x'.repeat(1997)}nee`, 'dle']);
  });

  test('the grid tells changed from unchanged, and says neither of a plain command', async () => {
    const files = project({
      's.yaml': `
        ${TWO_HOSTS}
        steps:
          - hosts: all
            steps:
              - { name: folder, file: { path: '{env:SCRATCH}/\${{ host.name }}', state: directory } }
              - { name: plain, remote: 'true' }
      `,
      '../scratch/a/there': '',
    });
    const { page, button, verdict } = await open(files, ['s.yaml']);
    const cells = (step) => page.getByRole('button', { name: new RegExp(`^${step} on`) }).allTextContents();
    for (const [kind, word] of Object.entries({ Check: 'would change', Run: 'changed' })) {
      await button(kind).click();
      await page.locator('.summary .badge').waitFor({ state: kind === 'Check' ? 'visible' : 'hidden' });
      await verdict('Done');
      await page.getByLabel('Progress').getByRole('tab', { name: 'Hosts' }).click();
      await eventually(() => cells('folder')).toEqual(['unchanged', word]);
    }
    expect((await cells('plain')).join()).not.toContain('change');
  });
});

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lab } from '../support/lab.ts';
import { project } from '../support/project.ts';
import { CHROMIUM, eventually, open, shareBrowser } from './browser.ts';

describe.skipIf(!CHROMIUM)('the page', { timeout: 180_000 }, () => {
  shareBrowser();

  test('deploys over SSH, rolls a failed host back, and resumes', async () => {
    const server = await lab();
    const files = project({
      'deploy.yaml': `
        parent: lab.yaml
        hosts:
          web1: { host: 127.0.0.1, port: ${server.port} }
          web2: { host: 127.0.0.2, port: ${server.port} }
        variables:
          required:
            version: { label: Version, type: integer }
            archive: { label: Archive, file_picker: true }
          defined: { live: '{env:SCRATCH}/\${{ version }}' }
        steps:
          - name: release
            hosts: all
            batch: 1
            steps:
              - { name: upload, sftp_copy: { source: '{archive}', destination: '{live}-\${{ host.name }}' } }
              - { name: check, remote: 'echo checking \${{ host.name }}; test \${{ host.name }} = web1 -o -e {env:SCRATCH}/up' }
            on-fail: [{ name: roll-back, remote: 'rm {live}-\${{ host.name }}; echo rolled back' }]
          - { name: announce, print: released }
      `,
      'lab.yaml': server.parent(),
      'app.txt': 'the application\n',
    });
    const { page, button, tab, verdict, log, download } = await open(files, ['deploy.yaml'], server.env);
    const deployed = () => ['web1', 'web2'].filter((host) => existsSync(join(files.scratch, `7-${host}`)));

    await page.getByLabel('Version').fill('seven');
    await button('Run').click();
    expect(await page.getByRole('alert').allTextContents()).toEqual([
      'must be a whole number, not "seven"',
      'needs a value',
    ]);
    await page.getByLabel('Version').fill('7');
    await button('Browse…').click();
    await button('app.txt').click();
    await tab('Variables');
    await page.getByRole('row', { name: `live ${files.scratch}/7` }).waitFor();

    await button('Dry run').click();
    await button('upload on web2: would run').waitFor();
    await verdict('Done');
    expect(deployed()).toEqual([]);

    await button('Run').click();
    for (let unknownKeys = 2; unknownKeys > 0; unknownKeys--) {
      await page.locator('.question', { hasText: 'SHA256:' }).waitFor();
      const question = await page.locator('.question').elementHandle();
      await button('Yes').click();
      await question.waitForElementState('hidden');
    }
    await verdict('Failed');
    for (const cell of [
      'check on web1: done',
      'check on web2: failed',
      'roll-back on web2: done',
      'roll-back on web1: not run',
    ])
      expect(await button(cell).count(), cell).toBe(1);
    expect(await page.getByLabel('Errors').textContent()).toContain('check on web2 · deploy.yaml:16');
    expect(deployed()).toEqual(['web1']);

    await button('check on web2: failed').click();
    await eventually(log).toEqual(['checking web2', 'the command exited with code 1']);
    await page.getByLabel('Level').selectOption('error');
    await eventually(log).toEqual(['the command exited with code 1']);
    await tab('Timeline');
    await page.locator('.lane.ok', { hasText: 'roll-back' }).locator('i').waitFor();
    expect(JSON.parse(readFileSync(await download('Report'), 'utf8'))).toMatchObject({
      status: 'failed',
      exit_code: 1,
    });

    files.write('../scratch/up', '');
    await page.getByLabel('Where to resume').selectOption('From release');
    await button('Resume').click();
    await verdict('Done');
    expect(deployed()).toEqual(['web1', 'web2']);
    expect(readFileSync(join(files.scratch, '7-web2'), 'utf8')).toBe('the application\n');
  });

  test('is driven by keys alone, rejoins a run, and shows markup as text', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const files = project({
      's.yaml': `
        description: ${markup}
        variables: { required: { who: {} } }
        steps:
          - { prompt: { variable: ticket, label: Ticket, type: integer } }
          - { description: '${markup}', local: "echo {who} {ticket} '${markup}'; printf unfinished; sleep 50" }
        finally: [{ local: echo cleaned up }]
      `,
    });
    const { page, button, verdict, log } = await open(files);
    const focused = () =>
      page.evaluate(() => document.activeElement.labels?.[0]?.textContent ?? document.activeElement.textContent);
    const tabTo = async (name) => {
      for (let presses = 0; presses < 20 && (await focused()) !== name; presses++) await page.keyboard.press('Tab');
      expect(await focused()).toBe(name);
    };
    await eventually(focused).toBe('s.yaml');
    await page.keyboard.press('Enter');
    await button('Run').waitFor();
    await tabTo('who');
    await page.keyboard.type('Ada\n');
    await page.keyboard.press('Control+Enter');
    await eventually(focused).toBe('Ticket');

    await page.reload();
    await eventually(focused).toBe('Ticket');
    await page.keyboard.type('42\n');
    await eventually(log).toEqual([`Ada 42 ${markup}`, 'unfinished']);
    await page.reload();
    await eventually(log).toEqual([`Ada 42 ${markup}`, 'unfinished']);
    expect([await page.getByLabel('who').inputValue(), await page.locator('img').count()]).toEqual(['Ada', 0]);

    await tabTo('Cancel');
    await page.keyboard.press('Enter');
    await verdict('Cancelled');
    expect(await log()).toContain('cleaned up');
  });

  test('draws only the visible lines of 100,000', async () => {
    const files = project({ 's.yaml': 'steps: [{ local: seq 100000 }]' });
    const { page, button, log } = await open(files, ['s.yaml']);
    await button('Run').click();
    await page.getByText('100,000 lines').waitFor();
    expect((await log()).at(-1)).toBe('100000');
    expect((await log()).length).toBeLessThan(100);
    await page.getByLabel('Log', { exact: true }).evaluate((list) => list.scrollTo(0, list.scrollHeight / 2));
    await eventually(log).toContain('50001');
    await button('Jump to the end').click();
    await eventually(log).toContain('100000');
    await page.getByLabel('Search the log').fill('54321');
    await eventually(log).toEqual(['54321']);
  });

  test('shows problems, then the graph of the mended file, and builds its bundle', async () => {
    const scenario = (needed) => `
      tasks: { local: { pack: { command: echo packed } } }
      steps:
        - parallel:
            - { name: last, task: pack, needs: [${needed}] }
            - { name: first, local: 'true' }
            - { name: beside, local: 'true' }
    `;
    const files = project({ 's.yaml': scenario('frist') });
    const { page, button, tab, download } = await open(files, ['s.yaml']);
    expect(await page.locator('.problems mark').textContent()).toBe('frist');
    expect(await button('Run').isDisabled()).toBe(true);

    files.write('s.yaml', scenario('first'));
    await page.evaluate(() => dispatchEvent(new Event('focus')));
    await tab('Steps');
    const top = async (name) => (await page.locator('.box.leaf', { hasText: name }).boundingBox()).y;
    expect(await top('first')).toBe(await top('beside'));
    expect(await top('last')).toBeGreaterThan(await top('first'));
    expect(await page.locator('.edge').count()).toBe(1);
    await button('pack').click();
    expect(await page.locator('.box [aria-pressed=true] span').allTextContents()).toEqual(['last']);
    expect(await page.locator('.details').textContent()).toContain('echo packed');

    const background = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await background()).not.toBe(light);
    await page.reload();
    await button('Use the light theme').click();
    expect(await background()).toBe(light);

    await button('Download a bundle…').click();
    expect((await files.spawn([process.execPath, await download('For Node')]).done).stdout).toContain('packed');
  });
});

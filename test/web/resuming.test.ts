import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { CHROMIUM, eventually, open, shareBrowser } from './browser.ts';

const FIVE_HOSTS = JSON.stringify(Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`web${n}`, { transport: 'local' }])));

describe.skipIf(!CHROMIUM)('a stopped run in the page', { timeout: 180_000 }, () => {
  shareBrowser();

  test('a roll-out shows its waiting hosts, is cancelled, and resumes on the unfinished one', async () => {
    const files = project({
      's.yaml': `
        hosts: ${FIVE_HOSTS}
        steps:
          - name: rollout
            hosts: all
            batch: [2, 1]
            steps:
              - { name: fetch, local: 'true' }
              - name: deploy
                local: 'while test -e hold.\${{ host.name }}; do sleep 0.1; done; echo \${{ host.name }} >> deployed'
          - { name: announce, print: released }
        on-fail: [{ name: alert, print: it stopped }]
      `,
    });
    for (const host of ['web1', 'web2', 'web5']) files.write(`hold.${host}`, '');
    const release = (host) => rmSync(files.path(`hold.${host}`));
    const { page, button, tab, verdict } = await open(files, ['s.yaml']);
    const row = (label) => page.getByRole('rowheader', { name: label });
    const outlook = () => page.locator('.outlook').textContent();

    await button('Run').click();
    await button('deploy on web1: running').waitFor();
    await button('deploy on web2: running').waitFor();
    expect(await page.getByRole('button', { name: /^fetch on web\d: waiting$/ }).count()).toBe(3);
    expect(await row('fetch').textContent()).toBe('fetch2 of 5');
    expect(await row('fetch').getByRole('img').getAttribute('aria-label')).toBe('done on some hosts');
    await tab('Timeline');
    expect(await page.locator('.lane.pending span').allTextContents()).toEqual(['web3', 'web4', 'web5', 'announce']);
    await page.getByLabel('Progress').getByRole('tab', { name: 'Hosts' }).click();

    release('web1');
    release('web2');
    await button('deploy on web5: running').waitFor();
    await button('Cancel').click();
    await verdict('Cancelled');
    await button('deploy on web5: cancelled').waitFor();
    expect(await page.locator('.summary').textContent()).toContain('4 hosts done, 1 cancelled');
    expect(await page.locator('.run').textContent()).not.toMatch(/SIGINT|failed/);

    expect(await button('Resume').isDisabled()).toBe(true);
    await page.getByLabel('Where to resume').selectOption('From rollout');
    await page.getByLabel('On which hosts').selectOption('All hosts');
    await eventually(outlook).toContain('Will run: fetch, deploy on web1, web2, web3, web4, web5; announce.');
    await page.getByLabel('On which hosts').selectOption('Unfinished hosts: web5');
    await eventually(outlook).toContain('Will run: fetch, deploy on web5; announce.');
    release('web5');
    await button('Resume').dblclick();
    await verdict('Done');
    expect(files.read('deployed').trim().split('\n').sort()).toEqual(['web1', 'web2', 'web3', 'web4', 'web5']);
    expect(await page.getByRole('button', { name: /^deploy on web\d: done earlier$/ }).count()).toBe(4);
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  test('it outlasts a refused Resume, a dry run, a check and a restart, and its record holds no secret', async () => {
    const files = project({
      's.yaml': `
        variables: { required: { token: { secret: true, default: none-given } } }
        steps:
          - { name: first, local: 'echo once >> count; echo \${{ token.toUpperCase() }}' }
          - { name: second, local: 'test -e mended || { echo no room >&2; exit 7; }' }
          - { name: third, local: 'echo {token}' }
      `,
    });
    const before = await open(files, ['s.yaml']);
    const showsStoppedRun = async ({ button, download }) => {
      await button('second on this machine: failed').waitFor();
      await button('first on this machine: done').waitFor();
      const { status, steps } = JSON.parse(readFileSync(await download('Report'), 'utf8'));
      expect([status, steps.map((step) => step.exit_code)]).toEqual(['failed', [0, 7]]);
    };
    await before.page.getByLabel('token').fill('hunter-two');
    await before.button('Run').click();
    await before.verdict('Failed');

    await before.page.reload();
    await before.button('Resume').click();
    expect(await before.page.getByLabel('Why it was not resumed').textContent()).toContain('token');
    await showsStoppedRun(before);

    await before.page.getByLabel('token').fill('hunter-two');
    for (const kind of ['Dry run', 'Check']) {
      await before.button(kind).click();
      await before.page.locator('.summary .badge', { hasText: kind }).waitFor();
      await before.verdict('Done');
      await before.tab('Stopped run');
      await showsStoppedRun(before);
    }
    before.scc.child.kill('SIGTERM');
    await before.scc.done;

    const folder = join(files.home, '.local/state/scc/stopped');
    const records = readdirSync(folder).map((name) => join(folder, name));
    expect([folder, ...records].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
    expect(JSON.parse(readFileSync(records[0], 'utf8')).version).toBe(1);
    expect(readFileSync(records[0], 'utf8')).not.toMatch(/hunter-two/i);

    const after = await open(files, ['s.yaml']);
    await showsStoppedRun(after);
    expect(await after.page.getByLabel('Errors').textContent()).toMatch(/exited with code 7.*no room/);
    await after.page.getByLabel('token').fill('hunter-two');
    await after.page.getByText('Will run: second, third.').waitFor();
    files.write('mended', '');
    await after.button('Resume').click();
    await after.verdict('Done');
    await after.button('first on this machine: done earlier').waitFor();
    expect([files.read('count'), readdirSync(folder)]).toEqual(['once\n', []]);
    expect(await after.page.getByRole('tab', { name: 'Stopped run' }).count()).toBe(0);
  });

  test('it outlasts a Resume that is cancelled while it asks for a secret', async () => {
    const files = project({
      's.yaml': `
        variables: { required: { token: { secret: true } } }
        steps: [{ name: fails, local: 'test {token} = other' }]
      `,
    });
    const { scc, page, button, verdict } = await open(files, ['s.yaml']);
    await scc.api('run', { file: files.path('s.yaml'), values: { token: 'hunter-two' }, dryRun: false });
    await page.getByText('It will ask for token.').waitFor();
    await button('Resume').click();
    await verdict('Waiting for you');
    await button('Cancel').click();
    await page.getByLabel('Why it was not resumed').waitFor();
    expect([await button('fails on this machine: failed').count(), await button('Resume').count()]).toEqual([1, 1]);
  });

  test('a playbook shows its later batches, and resumes after a restart', async () => {
    const files = project({
      'site.yml': `
        - hosts: all
          serial: 2
          gather_facts: false
          tasks:
            - { name: count, shell: 'echo {{ inventory_hostname }} >> {{ playbook_dir }}/counted' }
            - { name: wait, shell: 'while test -e {{ playbook_dir }}/hold; do sleep 0.1; done' }
      `,
      'hosts.ini': '[web]\nweb[1:3] ansible_connection=local\n',
      hold: '',
    });
    const args = ['site.yml', '-i', 'hosts.ini'];
    const before = await open(files, args);
    await before.button('Run').click();
    await before.button('wait on web2: running').waitFor();
    await before.button('count on web3: waiting').waitFor();
    expect(await before.page.getByRole('rowheader', { name: 'count' }).textContent()).toBe('count2 of 3');
    await before.button('Cancel').click();
    await before.verdict('Cancelled');
    expect(await before.page.locator('.summary').textContent()).toContain('2 hosts cancelled');
    before.scc.child.kill('SIGTERM');
    await before.scc.done;

    rmSync(files.path('hold'));
    const after = await open(files, args);
    await after.button('wait on web1: cancelled').waitFor();
    await after.button('Resume').click();
    await after.verdict('Done');
    await after.button('count on web1: done earlier').waitFor();
    expect(files.read('counted').trim().split('\n').sort()).toEqual(['web1', 'web2', 'web3']);
  });
});

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { CHROMIUM, eventually, open, shareBrowser } from './browser.ts';
import { serve } from './support.ts';

const LOCAL = 'ansible_connection=local';

async function add(page, text) {
  await page.getByRole('button', { name: 'Add an inventory' }).click();
  await page.locator('.files button').first().waitFor();
  await page.getByLabel('Path').fill(text);
  await page.getByLabel('Path').press('Enter');
}

function encrypt(files, name) {
  const env = { PATH: process.env.PATH, HOME: files.home, LANG: 'C.UTF-8' };
  const words = ['encrypt', '--vault-password-file', files.path('pass'), files.path(name)];
  execFileSync('ansible-vault', words, { env, stdio: 'ignore' });
}

const found = (page) => () => page.locator('.inventory output').textContent();

describe.skipIf(!CHROMIUM)('choosing an inventory', { timeout: 180_000 }, () => {
  shareBrowser();

  test("shows a site's faults, takes a Vault password, and runs on the hosts that it lists", async () => {
    const files = project({
      's.yaml': `
        variables: { required: { tag: {} } }
        site: { web: { min: 2, description: Serves, variables: { key: {} } }, lb: { min: 0 } }
        steps: [{ hosts: web, batch: 1, print: '\${{ host.name }} {tag} {key}' }]
      `,
      'few.ini': `[web]\nw1 ${LOCAL} key=a\n`,
      'live/hosts': `[web]\nw1 ${LOCAL}\nw2 ${LOCAL}\n[lb]\ngate ansible_host=192.0.2.9\n`,
      'live/group_vars/web.yml': 'key: hush-key\n',
      pass: 'hush-pass\n',
    });
    encrypt(files, 'live/group_vars/web.yml');
    const { scc, page, button, tab, log, verdict, download } = await open(files, ['s.yaml']);
    const problems = () => page.locator('.problems').textContent();
    expect(readFileSync(await download('Save one to fill in'), 'utf8')).toContain('[web]');
    expect(await button('Run').isDisabled()).toBe(true);

    await add(page, 'few.ini');
    await eventually(problems).toContain('the group web needs at least 2 hosts, and has 1');
    await button('Remove few.ini').click();
    await eventually(problems).toContain('takes its hosts from an inventory');
    await add(page, 'live/hosts');
    await eventually(problems).toContain('encrypted with Ansible Vault');

    await page.getByLabel('Vault password').fill('hush-wrong');
    await button('Unlock').click();
    expect(await page.getByRole('alert').textContent()).toBe('No password given so far opens all of the data.');
    await page.getByLabel('Vault password').fill('hush-pass');
    await page.keyboard.press('Enter');
    await eventually(found(page)).toBe('3 hosts, 2 groups');

    await tab('Inventory');
    await page.getByRole('row', { name: 'gate 192.0.2.9 lb' }).waitFor();
    await button('web 2 Serves (hosts: 2 or more)').click();
    expect(await page.getByRole('rowheader').allTextContents()).toEqual(['w1', 'w2']);

    await page.getByLabel('tag').fill('v7');
    await button('Run').click();
    await verdict('Done');
    expect((await log()).slice(-2)).toEqual(['w1 v7 ***', 'w2 v7 ***']);
    await page.reload();
    await eventually(found(page)).toBe('3 hosts, 2 groups');

    const { choice } = await scc.api('start');
    const answers = [await scc.api('scenario', choice), await scc.api('variables', choice)];
    const memory = readFileSync(join(files.home, '.local/state/scc/web.json'), 'utf8');
    expect(memory).toContain(files.path('live/hosts'));
    expect(JSON.stringify(answers) + memory).not.toContain('hush');
  });

  test("puts -i, a typed list or nothing in the place of a plain scenario's own, and keeps the inputs", async () => {
    const files = project({
      's.yaml': `
        inventory: own.ini
        variables: { required: { tag: {} } }
        steps: [{ hosts: all, batch: 1, print: '\${{ host.name }} {tag}' }]
      `,
      'own.ini': `home ${LOCAL}\n`,
      'given.ini': `g1 ${LOCAL}\ng2 ${LOCAL}\n`,
    });
    const { page, button, tab, log } = await open(files, ['s.yaml', '-i', 'given.ini']);
    await page.getByLabel('tag').fill('v7');
    await add(page, '192.0.2.7,');
    await eventually(found(page)).toBe('3 hosts (a later inventory wins)');
    await tab('Inventory');
    expect(await page.getByRole('rowheader').allTextContents()).toEqual(['g1', 'g2', '192.0.2.7']);
    await button('Remove 192.0.2.7,').click();
    await eventually(found(page)).toBe('2 hosts');
    await button('Remove given.ini').click();
    await eventually(found(page)).toBe("1 host, the scenario's own");
    await button('Run').click();
    await eventually(log).toEqual(['home v7']);
  });

  test("opens the Vault of a scenario's own inventory, and forgets a wrong password", async () => {
    const files = project({
      's.yaml':
        '{ inventory: own.ini, variables: { defined: { key: none } }, steps: [{ hosts: all, print: "{key}" }] }',
      'own.ini': `home ${LOCAL}\n`,
      'group_vars/all.yml': 'key: hush-key\n',
      pass: 'hush-pass\n',
    });
    encrypt(files, 'group_vars/all.yml');
    const { api } = await serve(files, ['s.yaml']);
    const seen = async (password) => {
      if (password) await api('vault', { file: 's.yaml', password });
      const { inventory, runnable } = await api('scenario', { file: 's.yaml' });
      return `${inventory.vault}, ${runnable ? 'can' : 'cannot'} run`;
    };
    expect([await seen(), await seen('hush-wrong'), await seen(), await seen('hush-pass')]).toEqual([
      'locked, can run',
      'wrong, cannot run',
      'locked, can run',
      'open, can run',
    ]);
    const ofHost = (await api('variables', { file: 's.yaml' })).at(-1);
    expect(ofHost).toMatchObject({ title: 'Host home', variables: [{ name: 'key' }] });
    expect(JSON.stringify(ofHost)).not.toContain('hush');
  });

  test('gives a playbook its hosts, and its run the Vault password', async () => {
    const files = project({
      'site.yml':
        '- { hosts: web, gather_facts: false, tasks: [{ shell: "echo {{ key }} > {{ playbook_dir }}/got" }] }',
      'hosts.ini': `[web]\nw1 ${LOCAL}\n`,
      'group_vars/web.yml': 'key: hush-key\n',
      pass: 'hush-pass\n',
    });
    encrypt(files, 'group_vars/web.yml');
    const { page, button, verdict } = await open(files, ['site.yml']);
    await add(page, 'hosts.ini');
    await eventually(found(page)).toBe('1 host, 1 group');
    await page.getByLabel('Vault password').fill('hush-pass');
    await button('Unlock').click();
    await page.getByText('The run will try it.').waitFor();
    await button('Run').click();
    await verdict('Done');
    expect(files.read('got')).toBe('hush-key\n');
  });
});

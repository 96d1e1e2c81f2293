// Inventories, preflight, check and apply, rollback, history and undo, and playbooks.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { site } from '../records/support.ts';
import { project } from '../support/project.ts';
import { openTui } from './support.ts';

test('an inventory is chosen and shown before anything runs on it, and the preflight is a table', async () => {
  const p = project({
    's.yaml': `
      site: { web: { description: Serves the shop, variables: { workers: { type: integer } } } }
      requires: [{ that: workers > 1, message: too few workers }]
      steps: [{ hosts: web, remote: "touch {env:SCRATCH}/ran" }]`,
    'bad.ini': '[web]\nw1 workers=many\n',
    'hosts.ini': '[web]\nw1 workers=4\nw2 workers=1\n[web:vars]\nansible_connection=local\n',
    'more.ini': '[web]\nw2 workers=2\n',
  });
  const tui = await openTui(p, ['s.yaml']);
  await tui.sees('› Inventory', 'web: Serves the shop');
  await tui.press('none.ini', 'Enter');
  await tui.sees(/cannot.*none\.ini|none\.ini.*(exist|No such)/);
  await tui.press('C-u', 'bad.ini', 'Enter');
  await tui.sees('bad.ini:2', 'must be a whole number');
  await tui.press('C-u', 'C-b');
  await tui.sees('Choose a file');
  await tui.press('hosts', 'Enter');
  await tui.sees('2 hosts: w1, w2', 'web (2)', '^P preflight');
  await tui.press('C-p');
  await tui.sees('Not ready', /w2 +ok +- +- +- +failed\n +w1 +ok +- +- +- +ok/, 'w2: too few workers');
  await tui.tmux('resize-window', '-x', '44');
  await tui.sees(/w2\n +ok: login\n +failed: requires\n +w1\n +ok: login, requires/);
  await tui.tmux('resize-window', '-x', '80');
  await tui.press('e');
  await tui.sees('Dry run');
  await tui.press('Down', 'more.ini', 'Enter', 'Enter');
  await tui.sees('on hosts.ini, more.ini', 'Enter run');
  expect(p.exists('../scratch/ran')).toBe(false);
  await tui.press('Down', 'Enter');
  await tui.sees('Done', 'run again');
  expect(p.exists('../scratch/ran')).toBe(true);
});

const SHOP = `
  history: true
  hosts: { a: { transport: local }, b: { transport: local } }
  variables: { required: { fails: { type: boolean, default: false } } }
  steps:
    - hosts: all
      batch: 1
      rollback: all
      steps:
        - name: configure
          write: { content: "workers 4\\n", destination: "{env:SCRATCH}/\${{ host.name }}.conf", remote: true }
        - { name: announce, when: fails, remote: "true" }
        - { name: probe, when: fails, remote: "test \${{ host.name }} = a", read_only: true }
`;

test("a check shows each host's diff and is applied only as it was; the run is then listed and undone", async () => {
  const shop = site('interpret', SHOP);
  shop.shell('echo workers 2 > a.conf; echo workers 4 > b.conf');
  const conf = () => shop.shell('cat a.conf');
  const tui = await openTui(shop, ['s.yaml']);
  await tui.sees('^T check', '^Y history');
  await tui.press('C-t');
  await tui.sees('CHECK', /-workers 2\n +\+workers 4/, /b\n +nothing would change/, 'a apply');
  await tui.press('Tab');
  await tui.sees(/configure +would change/, /configure +unchanged/);
  shop.rewrite(SHOP.replace('workers 4', 'workers 8'));
  await tui.press('a');
  await tui.sees('the scenario has changed since the check');
  expect(conf()).toBe('workers 2\n');
  await tui.press('r');
  await tui.sees('+workers 8', 'a apply');
  await tui.press('a');
  await tui.sees('Done', /configure +changed/, '2 changed');
  expect(conf()).toBe('workers 8\n');

  await tui.press('e');
  await tui.sees('Dry run');
  await tui.press('C-y');
  await tui.sees('HISTORY', /UTC +ok/, 'a.conf', 'u undo');
  await tui.press('u');
  await tui.sees('An undo would reverse the run of', /to reverse +write/, 'U undo this run');
  await tui.press('u', 'a', 'Tab');
  await tui.sees('Tab details');
  expect(conf()).toBe('workers 8\n');
  await tui.press('U');
  await tui.sees(/ reversed +write/);
  expect(conf()).toBe('workers 2\n');
});

test('a rollback says what it did and what it left, and --check allows no real run', async () => {
  const shop = site('interpret', SHOP);
  const tui = await openTui(shop, ['s.yaml', '--var', 'fails=true']);
  await tui.sees('Dry run');
  await tui.press('Enter');
  await tui.sees('Failed', 'Tab details', /configure +rolled back/, '2 rolled back');
  await tui.press('Tab');
  await tui.sees('Rollback', / {2}reversed +write/, /not reversed +announce: it has no `undo`/);

  const checking = await openTui(shop, ['s.yaml', '--check']);
  await checking.sees('Enter check');
  await checking.press('Enter');
  expect(await checking.sees('What would change', 'check again')).not.toContain('apply');
});

test('a playbook opens, asks once for a check and its apply, and ends with its recap', async () => {
  const p = project({
    'site.yml': `
      - hosts: all
        gather_facts: false
        vars_prompt: [{ name: motto, prompt: Motto, private: false }]
        tasks:
          - name: Greet
            copy: { content: "{{ motto }} {{ who }}\\n", dest: "{{ lookup('env', 'SCRATCH') }}/{{ inventory_hostname }}" }
            notify: tell
        handlers: [{ name: tell, debug: { msg: told } }]`,
    'hosts.ini': 'a ansible_connection=local\nb ansible_connection=local\n',
  });
  const tui = await openTui(p, ['site.yml', '-i', 'hosts.ini']);
  expect(await tui.sees('2 hosts: a, b', 'Extra variables', '^T check')).not.toMatch(/Dry run|preflight/);
  await tui.press('Down', 'Down', 'who=all', 'C-t');
  await tui.sees('Question', 'Motto');
  await tui.press('hello', 'Enter');
  await tui.sees('+hello all', 'a apply');
  await tui.press('a');
  // Either host may begin first.
  await tui.sees('Done', /Greet +changed.*(\n.* [ab] +changed.*){2}/, 'handler: tell', 'run again');
  expect(readFileSync(`${p.scratch}/b`, 'utf8')).toBe('hello all\n');
  await tui.press('Tab');
  await tui.sees('a: done, 2 ok, 1 changed');
});

test("a Vault password is typed in the form, and a playbook's failed run is resumed, in a small window too", async () => {
  const p = project({
    'site.yml': `
      - hosts: all
        gather_facts: false
        tasks:
          - { name: Count, shell: "echo {{ word }} >> {{ lookup('env', 'SCRATCH') }}/count" }
          - { name: Probe, shell: "cat {{ lookup('env', 'SCRATCH') }}/go" }`,
    'hosts.ini': 'a ansible_connection=local\n',
    'group_vars/all.yml': 'word: hidden-word\n',
    pass: 'sesame\n',
  });
  const encrypt = ['ansible-vault', 'encrypt', '--vault-password-file', 'pass', 'group_vars/all.yml'];
  expect((await p.spawn(encrypt).done).code).toBe(0);
  const tui = await openTui(p, ['site.yml', '-i', 'hosts.ini']);
  await tui.sees('Vault password', 'need the password');
  await tui.press('Down', 'Down', 'sesame', 'Down', 'Enter');
  expect(await tui.sees('Failed', 'a │ Probe', /│ cat: .*No such file/)).not.toMatch(/hidden-word|sesame|result:/);
  await tui.tmux('resize-window', '-x', '40', '-y', '10');
  await tui.press('Tab');
  await tui.sees('Errors', 'Probe on a');
  await tui.press('End');
  await tui.sees('a: failed');
  p.write('../scratch/go', '');
  await tui.press('s');
  await tui.sees('Will run: on each host');
  await tui.press('Enter');
  await tui.sees('Done');
  expect(p.read('../scratch/count')).toBe('hidden-word\n');
});

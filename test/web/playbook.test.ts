import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { gridOf } from '../../src/ui/model/run/grid.ts';
import { lab } from '../support/lab.ts';
import { project } from '../support/project.ts';
import { CHROMIUM, eventually, open, shareBrowser } from './browser.ts';
import { cardsOf, rowsOf } from './findings-support.ts';
import { serve } from './support.ts';

const FILES = {
  'site.yml': `
    - name: Shop
      hosts: web
      gather_facts: false
      vars_prompt: [{ name: greeting, prompt: Greeting, private: false }]
      tasks:
        - name: Configure {{ edition | default('plain') }}
          template: { src: shop.j2, dest: "{{ here }}.conf" }
          notify: Reload
        - include_tasks: more.yml
        - name: Clean up
          command: touch {{ here }}.cleaned
          tags: [clean]
      handlers:
        - { name: Reload, command: "touch {{ here }}.reloaded" }
  `,
  'more.yml': '- { name: Probe, command: "test ! -e {{ here }}.broken" }\n',
  'templates/shop.j2': '{{ greeting }} {{ inventory_hostname }}\n',
};

async function site() {
  const server = await lab();
  const files = project(FILES);
  files.write(
    'hosts.ini',
    `
    [web]
    w1 ansible_host=127.0.0.2
    w2 ansible_host=127.0.0.3
    [web:vars]
    ansible_port=${server.port}
    ansible_user=${server.users.plain}
    ansible_ssh_private_key_file=${server.key}
    here=${files.scratch}/{{ inventory_hostname }}`,
  );
  const left = (name) => existsSync(join(files.scratch, name)) && readFileSync(join(files.scratch, name), 'utf8');
  return { ...files, left, args: ['-i', 'hosts.ini', ...server.args] };
}

async function answer(page, text) {
  await page.getByLabel('Greeting').fill(text);
  await page.keyboard.press('Enter');
}

describe.skipIf(!CHROMIUM)('a playbook in the page', { timeout: 180_000 }, () => {
  shareBrowser();

  test('opens its graph on the tasks, and has no tick or cross that its hosts belie', async () => {
    const files = project({
      'site.yml': `
        - hosts: all
          connection: local
          gather_facts: false
          tasks:
            - { name: Never, debug: { msg: hi }, when: false, notify: Reload }
            - { name: Ignored, command: 'false', ignore_errors: true }
            - { name: Each, debug: { msg: hi }, loop: [x, y] }
            - block: [{ name: Rescued, command: 'false' }]
              rescue: [{ debug: { msg: mended } }]
          handlers: [{ name: Reload, debug: { msg: hi } }]`,
    });
    const { page, button, tab, verdict } = await open(files, ['site.yml', '-i', 'a,b']);
    const task = await page.locator('.graph').getByRole('button', { name: /Never/ }).boundingBox();
    expect(task.x).toBeGreaterThan((await page.locator('.graph').boundingBox()).x);

    await button('Run').click();
    await verdict('Done');
    const row = (name) => page.locator('.grid tbody tr', { hasText: name });
    const signOf = (name) => row(name).locator('th .status').getAttribute('aria-label');
    expect(await signOf('Never')).toBe('skipped');
    expect(await signOf('Ignored')).toBe('failed, which is allowed');
    expect(await signOf('Rescued')).toBe('failed, which is allowed');
    expect(await row('Ignored').locator('td').allTextContents()).toEqual(['failed', 'failed']);
    await tab('Timeline');
    await eventually(() => page.locator('.lane span').allTextContents()).toEqual(
      expect.arrayContaining(['a: x', 'a: y']),
    );
  });

  test('is outlined, checked, and applied with the answers of the check', async () => {
    const files = await site();
    const { page, button, tab, verdict } = await open(files, ['site.yml', ...files.args, '--skip-tags', 'clean']);
    await page
      .locator('.graph')
      .getByRole('button', { name: /Clean up/ })
      .click();
    expect(await page.locator('.details').textContent()).toMatch(/site\.yml:10.*command.*touch {{ here }}\.cleaned/);
    expect(await page.getByLabel('Skip tags').isEditable()).toBe(false);
    expect(await button('Dry run').count()).toBe(0);

    await page.getByLabel('Extra variables').fill('edition=gold');
    await page.getByLabel('Limit').fill('w1');
    await button('Check').click();
    await answer(page, 'hello');
    await eventually(() => cardsOf(page)).toEqual(['w1 1 change, 2 steps not checked']);
    expect(await page.locator('.diff ins').last().textContent()).toBe('+hello w1');

    for (const name of ['templates/shop.j2', 'hosts.ini']) {
      const text = files.read(name);
      files.write(name, `${text}\n`);
      await button('Apply').click();
      await page.locator('.fault', { hasText: `${name} has changed since the check` }).waitFor();
      files.write(name, text);
    }
    await button('Apply').click();
    await eventually(() => files.left('w1.reloaded')).toBe('');
    await page.locator('.follow-up').waitFor({ state: 'detached' });
    await verdict('Done');
    expect(['w1.conf', 'w1.cleaned', 'w2.conf'].map(files.left)).toEqual(['hello w1\n', false, false]);
    expect(await page.locator('.grid tbody th button > span').allTextContents()).toEqual([
      'Shop',
      'Configure gold',
      'include_tasks / more.yml',
      'Probe',
      'Reload',
      'Clean up',
    ]);
    await tab('Recap');
    expect(await rowsOf(page, 'Recap')).toEqual(['w1 done 4 3 0 0 0 0 0']);
    expect(readFileSync(join(files.home, '.local/state/scc/web.json'), 'utf8')).not.toContain('gold');
  });

  test('opens from the file browser, resumes, has a history, and is downloaded as a bundle', async () => {
    const files = await site();
    files.write('site.yml', files.read('site.yml').replace('template:', 'templat:'));
    files.write('../scratch/w2.broken', '');
    const { page, button, verdict, download } = await open(files, files.args);
    await page.getByRole('button', { name: 'site.yml' }).click();
    await page.locator('.problems', { hasText: 'templat' }).waitFor();
    files.write('site.yml', FILES['site.yml']);
    await page.evaluate(() => dispatchEvent(new Event('focus')));

    await page.getByLabel('Extra variables').fill('greeting=hi');
    await page.getByLabel('Keep a history').check();
    await button('Run').click();
    await verdict('Failed');
    await page.getByRole('button', { name: /^Probe on w2: failed/ }).waitFor();
    await files.spawn(['rm', join(files.scratch, 'w2.broken'), join(files.scratch, 'w1.cleaned')]).done;
    await button('Resume').click();
    await verdict('Done');
    expect(['w1.cleaned', 'w2.cleaned'].map(files.left)).toEqual([false, '']);

    await button('History').click();
    await eventually(() => cardsOf(page)).toEqual([
      expect.stringMatching(/^w1 \d run/),
      expect.stringMatching(/^w2 \d run/),
    ]);

    await button('Download a bundle…').click();
    expect(await button('For a POSIX shell').count()).toBe(0);
    const bundle = await download('For Node');
    const ran = await files.spawn([process.execPath, bundle, ...files.args, '-e', 'greeting=bye']).done;
    expect([ran.code, files.left('w2.conf')], ran.stderr).toEqual([0, 'bye w2\n']);
  });
});

test("a playbook's flags are not dropped in silence for a scenario that is opened later", async () => {
  const files = project({ ...FILES, 's.yaml': 'steps: [{ local: touch ran }]' });
  const { api } = await serve(files, ['site.yml', '-t', 'clean']);
  expect((await api('run', { file: 's.yaml', kind: 'run' })).message).toContain('--tags is for a playbook');
  expect(files.exists('ran')).toBe(false);
});

test('the grid has each task once, in its place, across batches, loops, roles and a rescue', async () => {
  const files = project({
    'site.yml': `
      - name: Roll
        hosts: all
        serial: 1
        roles: [shop]
        tasks:
          - name: Guarded
            block: [{ name: Break, fail: {}, when: inventory_hostname == 'b' }]
            rescue: [{ name: Mend, debug: {} }]
          - { name: Each, debug: {}, loop: [1, 2] }
        handlers: [{ name: Reload, debug: {} }]`,
    'roles/shop/tasks/main.yml': '- { name: Install, debug: {}, changed_when: true, notify: Reload }\n',
  });
  const { api, ended } = await serve(files, ['site.yml', '-i', 'a,b,', '-c', 'local']);
  const { plan, steps, result } = await ended((await api('run', { file: 'site.yml', kind: 'run' })).id);
  const { rows } = gridOf({ plan, result, steps: new Map(steps.map((step) => [step.key, step])) });
  const lines = rows.map(({ depth, step, cells }) =>
    [' '.repeat(depth) + step.label, ...[...cells].map(([host, { status }]) => `${host}:${status}`)].join(' '),
  );
  expect(lines).toEqual([
    'Roll',
    ' Gathering Facts a:ok b:ok',
    ' role shop',
    '  shop : Install a:ok b:ok',
    ' Guarded',
    '  Break a:skipped b:allowed',
    '  Mend b:ok',
    ' Each a:ok b:ok',
    ' Reload a:ok b:ok',
  ]);
});

test("a playbook's run that kept a history is undone once that has been shown", async () => {
  const files = await site();
  // The hosts' records go by the file's name.
  const file = `undone-${crypto.randomUUID()}.yml`;
  files.write(
    file,
    '- hosts: w1\n  gather_facts: false\n  tasks: [{ copy: { content: new, dest: "{{ here }}.conf" } }]',
  );
  const { api, ended } = await serve(files, [file, ...files.args]);
  const perform = async (request) => {
    let id: string;
    await eventually(async () => ({ id } = await api('run', { file, ...request }))).toHaveProperty('id');
    expect((await ended(id)).result.errors).toEqual([]);
    return id;
  };
  await perform({ kind: 'run', values: { 'keep-history': 'true' } });
  const run = await perform({ kind: 'undo-check' });
  expect([files.left('w1.conf'), (await api('findings', { run })).undoes.hosts]).toEqual(['new', ['w1']]);
  await perform({ kind: 'undo', run });
  expect(files.left('w1.conf')).toBe(false);
});

test("an apply minds a playbook's variables, wherever they lie, and where to resume", async () => {
  const variables = ['group_vars/all/own.yml', 'stages/group_vars/all.yml', 'stages/host_vars/a.yml'];
  const files = project({
    'site.yml': '- { hosts: all, gather_facts: false, tasks: [{ debug: { var: workers } }] }',
    'stages/live.ini': 'a ansible_connection=local\n',
    ...Object.fromEntries([...variables, 'shared.yml'].map((name) => [name, 'workers: 1\n'])),
  });
  symlinkSync('../../shared.yml', files.path('group_vars/all/linked.yml'));
  symlinkSync('..', files.path('stages/group_vars/.around'));
  const { api, ended } = await serve(files, ['site.yml', '-i', 'stages/live.ini']);
  const { id: run } = await api('run', { file: 'site.yml', kind: 'check' });
  expect((await ended(run)).result.errors).toEqual([]);
  const refusal = async (more = {}) => (await api('run', { file: 'site.yml', kind: 'apply', run, ...more })).message;
  await eventually(() => refusal({ resume: true })).toContain('where to resume has changed');

  for (const name of [...variables, 'shared.yml', 'host_vars/a.yml']) files.write(name, 'workers: 2\n');
  const named = (await refusal()).split(' have changed')[0].split(', ');
  expect(named).toEqual(expect.arrayContaining([...variables, 'group_vars/all/linked.yml']));
  expect(await refusal()).toMatch(/(^|, )host_vars\b/);
});

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { looksSecret } from '../../src/ui/model/scenario/secret-text.ts';
import { project } from '../support/project.ts';
import { CHROMIUM, eventually, open, shareBrowser } from './browser.ts';
import { serve } from './support.ts';

const memoryOf = (files) => join(files.home, '.local/state/scc/web.json');
const stored = (files) => JSON.parse(readFileSync(memoryOf(files), 'utf8')).recent;

test('a text looks secret when it holds a login, a named password or a private key', () => {
  const secrets = [
    ...['postgres://app:p@ss/w@db/shop', 'redis://:pw@cache', 'app:pw@tcp(db)/shop', 'https://t0ken@git.test/a'],
    ...['https://a.test/?token=abc', 'host=db password=pw', '{"password": "pw"}', '-----BEGIN EC PRIVATE KEY-----'],
  ];
  const plain = ['https://a.test:8443/x', 'ssh://git@a.test/x', 'git@a.test:x.git', 'app:1.2@sha256:ab', 'ada@a.test'];
  expect([...secrets, ...plain].filter(looksSecret)).toEqual(secrets);
});

describe.skipIf(!CHROMIUM)("the page's memory", { timeout: 180_000 }, () => {
  shareBrowser();

  test('keeps no password of a URL, a list or a number, and drops those that an older scc kept', async () => {
    const files = project({
      's.yaml': `
        variables:
          required:
            database: {}
            db_passwords: { type: list }
            door_password: { type: integer }
            password_pin: { type: integer }
            site: {}
        steps: [{ print: hi }]
      `,
    });
    const typed = {
      database: 'postgres://app:hush-url@db/shop',
      db_passwords: 'hush-a, hush-b',
      door_password: '90417',
      password_pin: '90418',
      site: 'https://shop.test:8443/',
    };
    const elsewhere = { file: '/gone/other.yaml', values: { url: 'https://a:hush@b', api_tokens: 'hush', tag: 'v1' } };
    mkdirSync(join(files.home, '.local/state/scc'), { recursive: true });
    const recent = [{ file: files.path('s.yaml'), values: typed }, elsewhere];
    writeFileSync(memoryOf(files), JSON.stringify({ version: 1, recent }));

    const { page, button, verdict } = await open(files, ['s.yaml']);
    const shown = () => Promise.all(Object.keys(typed).map((name) => page.getByLabel(name).inputValue()));
    const kept = () => stored(files).map(({ values }) => values);
    expect(await shown()).toEqual(['', '', '', '', typed.site]);
    expect(kept()).toEqual([{ site: typed.site }, { tag: 'v1' }]);

    for (const [name, text] of Object.entries({ ...typed, site: 'second' })) await page.getByLabel(name).fill(text);
    await button('Run').click();
    await verdict('Done');
    expect(kept()).toEqual([{ site: 'second' }, { tag: 'v1' }]);
  });

  test('is shared by two processes, and neither erases the other', async () => {
    const scenario = '{ variables: { required: { tag: {}, note: {} } }, steps: [{ print: hi }] }';
    const files = project({ 'a.yaml': scenario, 'b.yaml': scenario });
    const [{ page }, other] = await Promise.all([open(files, ['a.yaml']), serve(files, ['b.yaml'])]);
    const kept = () => Object.fromEntries(stored(files).map(({ file, values }) => [file.slice(-6), values]));
    await page.getByLabel('tag').waitFor();
    await other.api('variables', { file: 'b.yaml', values: { tag: 'of b' } });
    await other.api('variables', { file: 'a.yaml', values: { note: 'from the other' } });
    await page.getByLabel('tag').fill('of a');
    await eventually(kept).toEqual({ 'a.yaml': { tag: 'of a', note: 'from the other' }, 'b.yaml': { tag: 'of b' } });

    // As a process leaves it that is killed while it writes.
    writeFileSync(`${memoryOf(files)}.lock`, '');
    await other.api('scenario', { file: 'b.yaml' });
    expect(stored(files)[0].file).toBe(files.path('b.yaml'));
    await page.reload();
    expect(await page.getByLabel('tag').inputValue()).toBe('of a');
    expect(await page.locator('.file').textContent()).toBe('a.yaml');
  });
});

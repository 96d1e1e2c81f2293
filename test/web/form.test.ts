// What the form shows is what the run gets.
import { describe, expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { CHROMIUM, eventually, open, shareBrowser } from './browser.ts';

const KEY = '-----BEGIN KEY-----\nfirst line\nsecond line\n-----END KEY-----\n';

const refocus = (page) => page.evaluate(() => dispatchEvent(new Event('focus')));
const ticked = (scope) => scope.locator('label:has(input:checked)').allTextContents();
const row = (page, name) => page.getByRole('row', { name, exact: true }).waitFor();

async function paste(page, control, text) {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await control.press('Control+V');
}

describe.skipIf(!CHROMIUM)('the form', { timeout: 180_000 }, () => {
  shareBrowser();

  test('keeps the lines that are pasted into an input, a secret and a prompt', async () => {
    const files = project({
      's.yaml': `
        variables: { required: { plain: {}, hidden: { secret: true }, word: {} } }
        steps:
          - { prompt: { variable: asked, label: Asked, secret: true } }
          - local: printf %s {plain} >plain; printf %s {hidden} >hidden; printf %s {word} >word; printf %s {asked} >asked
      `,
    });
    const { page, button, verdict } = await open(files, ['s.yaml']);
    await paste(page, page.getByLabel('plain'), KEY.replaceAll('\n', '\r\n'));
    await page.keyboard.type('typed after');
    await paste(page, page.getByLabel('hidden'), KEY);
    const masking = (control) => getComputedStyle(control).webkitTextSecurity;
    expect(await page.getByLabel('hidden').evaluate(masking)).toBe('disc');
    await paste(page, page.getByLabel('word'), 'one\n');
    await button('Run').click();
    await paste(page, page.getByLabel('Asked', { exact: true }), KEY);
    await button('Answer').click();
    await verdict('Done');
    expect(['plain', 'hidden', 'word', 'asked'].map((name) => files.read(name))).toEqual([
      `${KEY}typed after`,
      KEY,
      'one',
      KEY,
    ]);
  });

  test('runs nothing when the file has changed unseen, and its errors end with their cause', async () => {
    const scenario = (tag) => `
      variables: { required: { tag: { default: ${tag} } } }
      steps: [{ local: 'echo {tag} >>ran' }]
    `;
    const files = project({ 's.yaml': scenario('old') });
    const { page, button, verdict } = await open(files, ['s.yaml']);
    const [shown, banner] = [() => page.getByLabel('tag').inputValue(), page.locator('.fault')];
    expect(await shown()).toBe('old');

    files.write('s.yaml', scenario('['));
    await button('Run').click();
    expect(await banner.textContent()).toContain('the scenario has errors');
    await page.locator('.problems').waitFor();
    files.write('s.yaml', scenario('old'));
    await refocus(page);
    await banner.waitFor({ state: 'detached' });
    await eventually(shown).toBe('old');

    files.write('s.yaml', scenario('new'));
    await button('Run').click();
    expect(await banner.textContent()).toContain('the files have changed since the page read them');
    await eventually(shown).toBe('new');
    expect([files.exists('ran'), await banner.count()]).toEqual([false, 1]);
    await button('Run').click();
    await verdict('Done');
    expect([files.read('ran'), await banner.count()]).toEqual(['new\n', 0]);
  });

  test("ticks a list's default, computed in the form and plain in a prompt", async () => {
    const files = project({
      's.yaml': `
        variables:
          required:
            home: { choices: [a, b], default: a }
            zones: { type: list, choices: [a, b, c], default: '\${{ [home, "c"] }}' }
        steps:
          - { prompt: { variable: parts, type: list, choices: [x, y, z], default: [y] } }
          - print: '\${{ zones.join("+") }} \${{ parts.join("+") }}'
      `,
    });
    const { page, button, log } = await open(files, ['s.yaml']);
    const zones = page.getByRole('group', { name: 'zones' });
    await eventually(() => ticked(zones)).toEqual(['a', 'c']);
    await page.getByLabel('home').selectOption('b');
    await eventually(() => ticked(zones)).toEqual(['b', 'c']);
    await zones.getByLabel('a').check();
    await button('Run').click();
    const parts = page.getByRole('group', { name: 'parts' });
    await eventually(() => ticked(parts)).toEqual(['y']);
    await parts.getByLabel('z').check();
    await button('Answer').click();
    await eventually(log).toContain('a+b+c y+z');
  });

  test("Variables has the env files and the entry point's own env", async () => {
    const files = project({
      's.yaml': `
        env_files: [app.env]
        env: { MODE: file, KEPT: file }
        sequences:
          ship:
            env: { MODE: 'own-{env:REGION}' }
            steps: [{ local: echo $MODE $KEPT $REGION $EXTRA }]
      `,
      'app.env': 'REGION=north\nKEPT=beneath\nCACHE=redis://:hush-url@cache\nSIGNING_KEY=hush-key\n',
      'more.env': 'EXTRA=${REGION}-east\n',
    });
    const { page, button, tab, log } = await open(files, ['s.yaml', 'ship', '--dotenv', 'more.env']);
    await tab('Variables');
    await row(page, 'MODE own-north own-{env:REGION} s.yaml:5');
    await row(page, 'KEPT file s.yaml:2');
    await row(page, 'REGION north app.env');
    await row(page, 'EXTRA north-east more.env');
    await row(page, 'CACHE secret app.env');
    expect(await page.locator('.variables').textContent()).not.toMatch(/hush|beneath/);
    await button('Run').click();
    await eventually(log).toEqual(['own-north file north north-east']);
  });

  test("offers the choices of a secret's name, and checks a secret's pattern in place", async () => {
    const files = project({
      's.yaml': `
        variables:
          required:
            secret_name: { choices: [shop-db, shop-mail] }
            pin: { secret: true, pattern: '\\d{4}' }
            answer: { secret: true, choices: [hush-one, hush-two], optional: true }
        steps: [{ print: 'reading {secret_name} with {pin}' }]
      `,
    });
    const { scc, page, button, log } = await open(files, ['s.yaml']);
    await page.getByRole('combobox', { name: 'secret_name' }).selectOption('shop-mail');
    await page.getByLabel('pin').fill('12x');
    expect(await page.getByRole('alert').allTextContents()).toEqual(['must match \\d{4}']);
    expect(JSON.stringify(await scc.api('scenario', { file: 's.yaml' }))).not.toContain('hush');
    await page.getByLabel('pin').fill('4821');
    await button('Run').click();
    await eventually(log).toEqual(['reading shop-mail with ***']);
  });

  test('starts nothing from the Browse dialog, and one run for a double click', async () => {
    const files = project({
      's.yaml': `
        variables: { required: { archive: { file_picker: true, default: none } } }
        steps: [{ local: 'echo {archive} >>ran' }]
      `,
      'app.txt': '',
    });
    const { page, button, verdict } = await open(files, ['s.yaml']);
    const starts = [];
    page.on('request', (request) => request.url().endsWith('/api/run') && starts.push(request.postDataJSON().values));
    await button('Browse…').click();
    await button('app.txt').waitFor();
    await page.getByLabel('Path').fill('app.txt');
    await page.keyboard.press('Control+Enter');
    await eventually(() => page.getByLabel('archive', { exact: true }).inputValue()).toBe('app.txt');
    expect(starts).toEqual([]);

    await button('Run').dblclick();
    await verdict('Done');
    // The second click of a slow pair, after the run has ended.
    await button('Run').dispatchEvent('click', { detail: 2 });
    expect([await page.locator('.fault').count(), starts]).toEqual([0, [{ archive: 'app.txt' }]]);
    expect(files.read('ran')).toBe('app.txt\n');
  });

  test('keeps its entry point and inputs while sequences are added, renamed and chosen', async () => {
    const scenario = (...names) => `
      variables: { required: { tag: {}, key: { secret: true } } }
      sequences: { ${names.map((name) => `${name}: { steps: [{ print: '${name} {tag} {key}' }] }`)} }
    `;
    const files = project({ 's.yaml': scenario('ship', 'audit') });
    const { page, button, log } = await open(files, ['s.yaml']);
    const entry = page.getByLabel('Entry point');
    const form = () =>
      Promise.all([entry, page.getByLabel('tag'), page.getByLabel('key')].map((each) => each.inputValue()));
    await page.getByLabel('tag').fill('v7');
    await page.getByLabel('key').fill('open sesame');

    files.write('s.yaml', scenario('wipe', 'ship', 'audit'));
    await refocus(page);
    await eventually(() => entry.locator('option').count()).toBe(3);
    expect(await form()).toEqual(['ship', 'v7', 'open sesame']);

    await entry.selectOption('audit');
    await page.locator('.box', { hasText: 'audit' }).waitFor();
    expect(await form()).toEqual(['audit', 'v7', 'open sesame']);

    files.write('s.yaml', scenario('wipe', 'ship', 'review'));
    await refocus(page);
    expect(await page.getByRole('alert').textContent()).toBe(
      'there is no entry point "audit"; the entry points are wipe, ship, review',
    );
    expect(await button('Run').isDisabled()).toBe(true);
    await entry.selectOption('review');
    await button('Run').click();
    await eventually(log).toEqual(['review v7 ***']);
  });

  test('opens files by a typed name, from the shown folder or from ~, and leaves --env behind', async () => {
    const files = project({
      's.yaml': '{ environments: { live: {} }, steps: [{ print: outer }] }',
      'sub/s.yaml': '{ name: inner, environments: { live: {} }, steps: [{ print: hi }] }',
      'sub/data.json': '{ "name": "from-json", "steps": [{ "print": "hi" }] }',
      '../home/own.yaml': 'steps: [{ print: hi }]',
    });
    const { page, button } = await open(files, ['s.yaml', '--env', 'live']);
    const opened = (name) => page.getByRole('heading', { name, exact: true }).waitFor();
    const type = async (path) => {
      await page.getByLabel('Path').fill(path);
      await page.getByLabel('Path').press('Enter');
    };
    await button('Open…').click();
    await button('sub').click();
    await button('data.json').waitFor();
    await type('absent.yaml');
    expect(await page.getByRole('alert').textContent()).toBe(
      `there is no file or folder ${files.path('sub/absent.yaml')}`,
    );
    await type('s.yaml');
    await opened('inner');
    expect(await page.getByLabel('Environment').inputValue()).toBe('');

    await button('Open…').click();
    await button('sub').waitFor();
    await type('~');
    await button('own.yaml').click();
    await opened('own');
    expect(await button('Run').isEnabled()).toBe(true);

    await button('Open…').click();
    await page.locator('.files').getByText('s.yaml').click();
    await opened('s');
    expect(await page.getByLabel('Environment').inputValue()).toBe('live');

    await page.setViewportSize({ width: 375, height: 700 });
    expect((await page.getByLabel('Dependency graph').boundingBox()).width).toBe(375);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  });
});

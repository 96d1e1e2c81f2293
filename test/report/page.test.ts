import { describe, expect, onTestFinished, test } from 'vitest';
import { CHROMIUM, launchBrowser } from '../../scripts/pictures/browser.mjs';
import { renderPage } from '../../src/runtime/report/page/index.ts';
import { project, TARGETS } from '../support/project.ts';

const MARKUP = '</pre><img src=x>"&amp;';

const ROLLED_BACK = `
  name: shop
  variables: { required: { key: { secret: true } } }
  hosts:
    a: { transport: local, variables: { note: '${MARKUP}' } }
    b: { transport: local, variables: { note: '${MARKUP}' } }
    c: { transport: local, variables: { note: plain } }
  steps:
    - name: roll out
      hosts: all
      batch: 1
      rollback: all
      steps:
        - { name: configure, write: { content: "workers 4\\n", destination: "{env:SCRATCH}/\${{ host.name }}", remote: true } }
        - { name: greet, remote: "echo {note}; echo {key} >&2", read_only: true }
        - { name: probe, remote: "echo no answer; test \${{ host.name }} != c", read_only: true }
`;

/** The page of a run, which a shell bundle leaves to `scc report`. */
async function pageOf(made, target, args = []) {
  const reports = target === 'sh' ? ['run.json'] : ['run.json', 'direct.html'];
  const env = { SCC_VAR_KEY: 'sesame-key' };
  await made.run(target, [...args, ...reports.flatMap((name) => ['--report', name])], { env });
  expect(await made.scc(['report', 'run.json'])).toMatchObject({ code: 0, stderr: 'wrote run.html\n' });
  // Each report reads the clock as it is opened.
  const undated = (name) => made.read(name).replace(/\d\d:\d\d:\d\d UTC/, '');
  if (target !== 'sh') expect(undated('direct.html')).toBe(undated('run.html'));
  return made.read('run.html');
}

describe.skipIf(!CHROMIUM)('in a browser', () => {
  test.each(TARGETS)('%s: the page tells the run, with every value as text', async (target) => {
    const made = project({ 's.yaml': ROLLED_BACK });
    expect(await pageOf(made, target, ['--diff', '-q'])).not.toContain('sesame');
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const heard = [];
    page.on('request', (request) => heard.push(request.url())).on('console', (message) => heard.push(message.text()));
    await page.goto(`file://${made.path('run.html')}`);
    const texts = async (selector) =>
      (await page.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());

    expect(await texts('h1')).toEqual(['shop failed']);
    expect(await texts('#Hosts article')).toEqual([
      '2 of 3, 1 changed on each rolled-back a b',
      '1 of 3, 1 changed on each failed c',
    ]);
    expect(await texts('#Failures article')).toEqual([expect.stringMatching(/code 1 probe s.yaml:15 c .* no answer$/)]);
    expect(await texts('#Rollback li')).toEqual([...'cba'].map((host) => `reversed: write ${made.scratch}/${host}`));
    expect(await texts('#Changes ins')).toContain('+workers 4');
    expect(await texts('#Steps div:has(.stderr)')).toEqual([
      expect.stringContaining('ok a b echo'),
      expect.stringContaining('ok c echo'),
    ]);
    expect(await texts('#Steps div:has(.stderr) .stdout')).toEqual([MARKUP, 'plain']);
    expect(await texts('#Steps .stderr')).toEqual(['***', '***']);
    expect(await page.locator('img, script').count()).toBe(0);
    // The style sheet passes the page's own policy.
    expect(await page.evaluate('getComputedStyle(document.body).maxWidth')).not.toBe('none');
    expect(heard).toEqual([`file://${made.path('run.html')}`]);
  });
});

test.each(TARGETS)(
  '%s: a report keeps warnings and the start of a long diff, whatever the screen shows',
  async (target) => {
    const made = project({
      's.yaml': `
      server: { transport: local }
      steps:
        - { remote: "true", resources: { cpus: 1 } }
        - write: { template: long.txt, destination: out }
    `,
      'long.txt': `${'back\\n '.repeat(20)}\n`.repeat(600),
    });
    const page = await pageOf(made, target, ['--diff', '-l', 'error']);
    const { warnings, steps } = JSON.parse(made.read('run.json'));
    expect(warnings).toEqual([{ host: 'server', message: expect.stringContaining('`resources` has no effect') }]);
    expect(steps[1]).toMatchObject({ diff: expect.stringMatching(/^--- .*back\\n \n$/s), diff_truncated: true });
    expect(steps[1].diff.length).toBeLessThanOrEqual(65537);
    expect(page).toContain('only the first 64 KiB');
    expect(page).toContain('has no effect');
  },
);

test.each(['node', 'sh'])('%s: the page of a preflight cannot be taken for that of a deployment', async (target) => {
  const made = project({
    's.yaml': `
      hosts: { a: { transport: local } }
      steps: [{ hosts: a, remote: "true" }, { local: echo a, capture: next }, { hosts: "{next}", remote: "true" }]
    `,
  });
  const page = await pageOf(made, target, ['--preflight']);
  expect(page).toContain('preflight: nothing was changed');
  expect(page).toContain('are known only in the run');
  expect(page).toMatch(/<i>a<\/i><div>login <b [^>]*>ok</);
});

test("a shell bundle writes JSON under a page's name, and says how to get the page", async () => {
  const made = project({ 's.yaml': 'steps: [{ print: ran }]' });
  const { code, stdout, stderr } = await made.run('sh', ['--report', 'run.html']);
  expect([code, stdout, JSON.parse(made.read('run.html')).status]).toEqual([0, 'ran\n', 'ok']);
  const [, ...advice] = /will hold JSON; make the page with: (.*)/.exec(stderr)[1].split(' ');
  expect((await made.scc(advice)).code).toBe(0);
  expect(made.read('page.html')).toContain(': ok</title>');
});

test("a wrong command line replaces an earlier run's page", async () => {
  const made = project({ 's.yaml': 'steps: [{ print: ran }]' });
  await made.run('node', ['--report', 'run.html']);
  expect(made.read('run.html')).toContain(': ok</title>');
  await made.run('node', ['--report', 'run.html', '--nonsense']);
  expect(made.read('run.html')).toContain(': refused</title>');
});

/** With only the fields that the first release wrote. */
const FIRST_RELEASE = {
  version: 1,
  scenario: 'shop',
  dry_run: false,
  started_at: '2026-01-02T03:04:05.678Z',
  status: 'ok',
  exit_code: 0,
  duration_ms: 12,
  errors: [],
  hosts: [{ name: '<web>', status: 'done' }],
  steps: [
    { key: '1', id: '1', label: 'say', role: 'step', source: 's.yaml:1', status: 'ok', duration_ms: 3, attempts: 1 },
  ],
};

test('scc report reads a report of the first release, however it was saved', async () => {
  const text = JSON.stringify(FIRST_RELEASE, null, 2);
  const made = project({ 'a.json': text, 'b.json': Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le') });
  const [plain, wide] = await Promise.all(['a.json', 'b.json'].map((file) => made.scc(['report', file, '-o', '-'])));
  expect(plain.stdout).toContain('<i>&#60;web&#62;</i>');
  expect(plain.stdout).toContain('2026-01-02 03:04:05 UTC');
  expect(wide.stdout).toBe(plain.stdout);
});

test.for([
  ['', 'r.json is empty'],
  ['<testsuites>', 'r.json is not JSON'],
  ['[]', "r.json is not a run's report: .version is not 1"],
  ['{ "version": 2 }', 'r.json is a report of version 2, and this scc reads version 1'],
  [JSON.stringify({ ...FIRST_RELEASE, hosts: [{ name: 1 }] }), '.hosts[0].name is not a string'],
])('scc report refuses %j', async ([text, message]) => {
  const made = project({ 'r.json': text });
  expect(await made.scc(['report', 'r.json'])).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(made.exists('r.html')).toBe(false);
});

test('a page with too much output keeps that of the failures, and says what it left out', () => {
  const [step] = FIRST_RELEASE.steps;
  const steps = Array.from({ length: 600 }, (_, index) => ({
    ...step,
    key: `1@h${index}`,
    host: `h${index}`,
    stdout: `${index} `.padEnd(16_000, 'x'),
  }));
  const page = renderPage({ ...FIRST_RELEASE, steps, errors: [{ message: 'it broke', step: steps[599] }] });
  expect(page.length).toBeLessThan(4_500_000);
  expect(page).toContain('599 xxx');
  expect(page).not.toContain('598 xxx');
  expect(page).toContain('The stdout is left out, since this page is full');
});

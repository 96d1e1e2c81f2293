import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { CHROMIUM, launchBrowser } from '../../scripts/pictures/browser.mjs';
import { serve } from './support.ts';

export { CHROMIUM };

let browser = null;

/** One browser for the tests of a file. */
export function shareBrowser() {
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());
}

/** A page of a new server. A script's error, a breach of the CSP or a request to another server fails the test. */
export async function open(files, args, env) {
  const scc = await serve(files, args, env);
  const { url } = scc;
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, reducedMotion: 'reduce' });
  page.setDefaultTimeout(90_000);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()));
  page.on('request', (request) => request.url().startsWith(url.origin) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url.href);
  const button = (name) => page.getByRole('button', { name, exact: true });
  return {
    scc,
    page,
    button,
    tab: (name) => page.getByRole('tab', { name }).click(),
    verdict: (text) => page.locator('.summary output', { hasText: text }).waitFor(),
    log: () => page.locator('.line samp').allTextContents(),
    async download(name) {
      const [saved] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
      await saved.saveAs(join(files.away, saved.suggestedFilename()));
      return join(files.away, saved.suggestedFilename());
    },
  };
}

export const eventually = (read) => expect.poll(read, { timeout: 90_000 });

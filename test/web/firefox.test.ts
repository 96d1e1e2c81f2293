// Playwright drives only its own build of Firefox, or a newer one than Debian's, so this test has Puppeteer.
import { launch } from 'puppeteer-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { findOnPath } from '../../scripts/pictures/browser.mjs';
import { project } from '../support/project.ts';
import { eventually } from './browser.ts';
import { serve } from './support.ts';

const FIREFOX = findOnPath('firefox-esr', 'firefox');

/** Puppeteer's profile turns off updates and telemetry. With no DNS, whatever is left can reach no server. */
const OFFLINE = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'dom.push.connection.enabled': false,
  'browser.region.update.enabled': false,
};

describe.skipIf(!FIREFOX)('in Firefox', { timeout: 180_000 }, () => {
  test('the page takes an inventory, inputs and an answer, and shows the run', async () => {
    const files = project({
      's.yaml': `
        site: { web: {} }
        variables: { required: { port: { type: integer }, key: { secret: true } } }
        steps:
          - { prompt: { variable: ticket } }
          - { name: greet, hosts: web, remote: 'echo {port} {ticket}; printf %s {key} >{env:SCRATCH}/key' }
      `,
      'hosts.ini': '[web]\nw1 ansible_connection=local\n',
    });
    const { url } = await serve(files, ['s.yaml']);
    const env = { PATH: process.env.PATH, HOME: files.home };
    const options = { executablePath: FIREFOX, extraPrefsFirefox: OFFLINE, env, timeout: 90_000 };
    const browser = await launch({ browser: 'firefox', defaultViewport: { width: 1200, height: 800 }, ...options });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    page.setDefaultTimeout(90_000);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    const texts = (selector) => () => page.$$eval(selector, (found) => found.map(({ textContent }) => textContent));
    const withControl = async (key) => {
      await page.keyboard.down('Control');
      await page.keyboard.press(key);
      await page.keyboard.up('Control');
    };
    await page.goto(url.href);

    await page.locator('[aria-label="Add an inventory"]').click();
    await page.locator('.files ::-p-text(hosts.ini)').click();
    await page.locator('.field.number input').fill('eighty');
    await eventually(texts('[role=alert]')).toEqual(['must be a whole number, not "eighty"']);
    const [first, second] = await Promise.all((await page.$$('.box.leaf')).map((box) => box.boundingBox()));
    expect(second.y).toBeGreaterThan(first.y + first.height);
    await page.locator('.field.number input').fill('80');

    await page.evaluate(() =>
      addEventListener('copy', (event) => {
        event.clipboardData.setData('text/plain', 'one\ntwo\n');
        event.preventDefault();
      }),
    );
    await withControl('a');
    await withControl('c');
    await page.focus('.field.secret input');
    await withControl('v');
    await eventually(texts('.field.secret .hint')).toEqual(['2 lines']);
    expect(await page.$eval('.field.secret textarea', (box) => getComputedStyle(box).webkitTextSecurity)).toBe('disc');

    await withControl('Enter');
    await page.locator('.prompt input').fill('T-1');
    await page.keyboard.press('Enter');
    await eventually(texts('.summary output')).toEqual([expect.stringContaining('Done')]);
    await eventually(texts('.line samp')).toContain('80 T-1');
    expect([files.read('../scratch/key'), faults]).toEqual(['one\ntwo\n', []]);
  });
});

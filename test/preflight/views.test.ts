// The terminal UI, the web page and MCP, with a preflight that fails and an input that a command gives.

import { expect, onTestFinished, test } from 'vitest';
import { CHROMIUM, launchBrowser } from '../../scripts/pictures/browser.mjs';
import { overStdio, textOf } from '../mcp/support.ts';
import { project } from '../support/project.ts';
import { openTui } from '../terminal-ui/support.ts';
import { serve } from '../web/support.ts';

const FAULT = 'small: too few workers';

const scenario = (command) =>
  project({
    'scenario.yaml': `
      hosts: { small: { transport: local, variables: { workers: 1 } } }
      variables: { required: { least: { type: integer, command: '${command}' } } }
      requires: [{ that: workers >= least, message: too few workers }]
      steps: [{ hosts: all, remote: touch ran }]`,
  });

test('the terminal UI lends the terminal to the command, and shows the table and the fault', async () => {
  const tui = await openTui(scenario('printf "How many? " >&2; read -r least; echo $least'), ['scenario.yaml']);
  await tui.sees('from a command');
  await tui.press('Enter');
  if (!(await tui.sees(/Run|How many/)).includes('How many')) await tui.press('Enter');
  await tui.sees('How many?');
  await tui.press('2', 'Enter');
  expect(await tui.sees(FAULT)).toMatch(/Not started.*small +ok +- +- +- +failed/s);
  await tui.press('q');
  expect(await tui.ends(2)).toContain(FAULT);
});

test.skipIf(!CHROMIUM)('the web page shows the table and the fault', { timeout: 180_000 }, async () => {
  const { url } = await serve(scenario('echo 2'), ['scenario.yaml']);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  await page.goto(url.href);
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.locator('.summary output', { hasText: 'Refused' }).waitFor();
  expect(await page.locator('.errors').textContent()).toContain(FAULT);
  await page.locator('.line samp', { hasText: /small +ok +- +- +- +failed/ }).waitFor();
});

test('an MCP tool does not demand the input, and answers with the fault', async () => {
  const client = await overStdio(scenario('cat; echo 2'));
  const [tool] = (await client.listTools()).tools;
  expect(tool.inputSchema.properties).toHaveProperty('least');
  expect(tool.inputSchema.required ?? []).toEqual([]);
  const answer = await client.call(tool.name);
  expect(answer.isError).toBe(true);
  expect(textOf(answer)).toContain(FAULT);
});

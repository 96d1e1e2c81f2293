import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../esbuild.mjs';
import { launchBrowser } from './browser.mjs';

const home = mkdtempSync(join(tmpdir(), 'scc-picture-'));
const args = [join(ROOT, 'dist/scc.cjs'), 'interpret', 'shop.yaml', '--env', 'production', '--web'];
const env = { PATH: process.env.PATH, HOME: home };
const browser = await launchBrowser();
const scc = spawn(process.execPath, args, { cwd: import.meta.dirname, env, stdio: ['ignore', 'pipe', 'ignore'] });
const ended = once(scc, 'close');
try {
  const [address] = await once(scc.stdout, 'data');
  const page = await browser.newPage({ viewport: { width: 1180, height: 680 }, timezoneId: 'UTC' });
  await page.goto(`${address}`.trim());
  await page.getByLabel('Version').fill('2.4.1');
  await page.getByLabel('API token').fill('an example token');
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.getByText('waiting for port').nth(1).waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(ROOT, 'docs/pictures/web.png') });
} finally {
  scc.kill('SIGINT');
  await Promise.all([ended, browser.close()]);
  rmSync(home, { recursive: true });
}

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

export const findOnPath = (...names) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);

export const CHROMIUM = findOnPath('chromium', 'chromium-browser', 'google-chrome');

/** The system's Chromium, headless, with its own uses of the network turned off. */
export function launchBrowser() {
  if (!CHROMIUM) throw new Error('there is no chromium on PATH');
  const quiet = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((name) => `--disable-${name}`);
  return chromium.launch({ executablePath: CHROMIUM, args: [...quiet, '--no-first-run'] });
}

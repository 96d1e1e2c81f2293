import { loadBuilt } from '../../compiler/package.ts';
import { UsageError } from '../../values/errors.ts';
import type { ViewRequest } from '../model/form/request.ts';
import { TerminalSession } from './session.ts';

type TerminalViews = typeof import('./views/mount.tsx');

/** Ink reads these as it loads. The cursor needs styles wherever the UI runs. */
const LOADING_ENV = { FORCE_COLOR: '1', DEV: 'false', INK_SCREEN_READER: 'false' };

/** Runs the terminal UI, and gives the exit code of its last run. */
export async function start(request: ViewRequest): Promise<number> {
  if (!process.stdin.isTTY || !process.stdout.isTTY || process.env.TERM === 'dumb')
    throw new UsageError('--tui needs a terminal, for both input and output', 'leave out --tui to run in a script');
  const before = { ...process.env };
  Object.assign(process.env, LOADING_ENV);
  // Node warns when both are set. Colours are dropped later, as each frame is painted.
  delete process.env.NO_COLOR;
  const { mount } = await loadBuilt<Promise<TerminalViews>>('terminal-views.mjs').finally(() => {
    // Commands inherit the environment, and must not get these.
    for (const name in LOADING_ENV) delete process.env[name];
    Object.assign(process.env, before);
  });
  return new TerminalSession(request, mount).run();
}

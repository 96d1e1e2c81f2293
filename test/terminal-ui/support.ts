import { readFileSync } from 'node:fs';
import { expect, onTestFinished, vi } from 'vitest';
import { SCC } from '../support/project.ts';
import { openTmux } from '../support/tmux.mjs';

// A session is many waits, each of which has its own limit.
vi.setConfig({ testTimeout: 180_000 });

/** `scc interpret --tui` in an 80 by 24 terminal. */
export async function openTui(p, args = [], env = {}) {
  const argv = [process.execPath, SCC, 'interpret', '--tui', ...args];
  const terminal = await openTmux(argv, { cwd: p.dir, env: { HOME: p.home, SCRATCH: p.scratch, ...env } });
  onTestFinished(terminal.close);
  return {
    ...terminal,
    kill: (signal) => process.kill(Number(readFileSync(terminal.pidFile, 'utf8')), signal),
    /** Waits for this exit code, with the terminal as it was before. */
    async ends(code) {
      const shown = await terminal.sees(/\[exit \d+/);
      expect(shown).toContain(`[exit ${code}, restored]`);
      expect(await terminal.tmux('display', '-p', '#{alternate_on} #{cursor_flag} #{wrap_flag}')).toBe('0 1 1\n');
      return shown;
    },
  };
}

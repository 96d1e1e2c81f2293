import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const PATIENCE_MS = 45_000;

// The shell outlives the command, and then says how it ended and whether the terminal's settings are as before.
const WRAPPER = `trap : INT; before=$(stty -g); sh -c 'echo $$ >"$0"; exec "$@"' "$0" "$@"; code=$?
[ "$(stty -g)" = "$before" ] && state=restored || state=broken; echo "[exit $code, $state]"; read -r _`;

/** Runs a command in a tmux server of its own, whose screen can be read. Plain JavaScript: the pictures use it too. */
export async function openTmux(argv, { cwd, env = {}, columns = 80, rows = 24 }) {
  const folder = mkdtempSync(join(tmpdir(), 'scc-tmux-'));
  const options = { cwd, env: { PATH: process.env.PATH, LANG: 'C.UTF-8', ...env } };
  const tmux = async (...args) =>
    (await promisify(execFile)('tmux', ['-u', '-f', '/dev/null', '-S', join(folder, 'socket'), ...args], options))
      .stdout;
  const pidFile = join(folder, 'pid');
  await tmux('new-session', '-d', '-x', `${columns}`, '-y', `${rows}`, 'sh', '-c', WRAPPER, pidFile, ...argv);
  const screen = (...flags) => tmux('capture-pane', '-p', ...flags);
  return {
    tmux,
    screen,
    /** Holds the command's process id. */
    pidFile,
    /** Keys by tmux's names; any other word is typed. */
    press: (...keys) => tmux('send-keys', '--', ...keys),
    /** Waits until the screen shows all of these texts or patterns, and gives it. */
    async sees(...wanted) {
      for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(100)) {
        const shown = await screen();
        const missing = wanted.find((each) => (typeof each === 'string' ? !shown.includes(each) : !each.test(shown)));
        if (!missing) return shown;
        if (Date.now() > deadline) throw new Error(`the screen never showed ${missing}:\n${shown}`);
      }
    },
    async close() {
      await tmux('kill-server').catch(() => {});
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

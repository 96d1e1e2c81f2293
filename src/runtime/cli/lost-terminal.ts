import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';

/**
 * As it ends, Node restores the terminal's settings, and aborts if the terminal has gone, as after a dropped login.
 * It passes over a descriptor that is closed, so the run keeps its exit code and dumps no core.
 */
export function closeLostTerminalAtExit(): void {
  const terminals = [0, 1, 2].filter(isatty);
  process.once('exit', () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}

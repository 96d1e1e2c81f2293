import { spawn } from 'node:child_process';
import { onTestFinished } from 'vitest';

const quote = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** Runs a command in a real pseudo-terminal. `after` is shell code that runs there once it has ended. */
export function inTerminal(argv, { cwd, env = {}, after = '' }) {
  const line = `trap : INT; stty cols 100; ${argv.map(quote).join(' ')}; code=$?; ${after}\nexit $code`;
  const fullEnv = { PATH: process.env.PATH, HOME: cwd, TERM: 'xterm', LANG: 'C.UTF-8', ...env };
  const child = spawn('script', ['-qefc', line, '/dev/null'], { cwd, env: fullEnv });
  onTestFinished(() => void child.kill('SIGKILL'));
  let shown = '';
  let seenUpTo = 0;
  child.stdout.setEncoding('utf8').on('data', (text) => {
    shown += text;
  });
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ code, shown }));
  });
  /** Resolves once this text has appeared after the last one that was waited for. */
  const sees = (wanted) =>
    new Promise((resolve, reject) => {
      const look = () => {
        const at = shown.indexOf(wanted, seenUpTo);
        if (at < 0) return;
        seenUpTo = at + wanted.length;
        child.stdout.off('data', look);
        resolve(undefined);
      };
      child.stdout.on('data', look);
      done.then(() => reject(new Error(`it ended without showing "${wanted}":\n${shown}`)));
      look();
    });
  const answer = async (prompt, keys) => {
    await sees(prompt);
    child.stdin.write(keys);
  };
  const hangUp = () => child.kill('SIGKILL');
  return { done, sees, answer, hangUp };
}

import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeAccounts } from './accounts.ts';

/** Builds the package, unless SCC_TEST_SKIP_BUILD is set, and owns the folder where tests record what they start. */
export default function setup(project) {
  if (!process.env.SCC_TEST_SKIP_BUILD && existsSync(join(project.config.root, 'src/cli/main.ts'))) {
    execFileSync('npm', ['run', '--silent', 'build'], { cwd: project.config.root, stdio: 'inherit' });
  }
  const dir = mkdtempSync(join(tmpdir(), 'scc-servers-'));
  chmodSync(dir, 0o755);
  project.provide('ownCache', process.env.XDG_CACHE_HOME || join(homedir(), '.cache'));
  project.provide('labDir', dir);
  const tearDown = () => {
    if (!existsSync(dir)) return;
    for (const name of readdirSync(dir)) stopServer(join(dir, name));
    removeAccounts(dir);
    rmSync(dir, { recursive: true, force: true, maxRetries: 5 });
  };
  // An interrupted run skips the teardown, and must not leave accounts with sudo behind.
  process.on('exit', tearDown);
  return tearDown;
}

function stopServer(folder) {
  try {
    const pid = readFileSync(join(folder, 'pid'), 'utf8').trim();
    const command = execFileSync('ps', ['-ww', '-o', 'args=', '-p', pid], { encoding: 'utf8' });
    if (command.includes(folder)) process.kill(Number(pid));
  } catch {
    // Not a server's folder, or its test has stopped it.
  }
}

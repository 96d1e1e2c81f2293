import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const isRoot = process.getuid() === 0;

const sudoersFile = (name) => `/etc/sudoers.d/${name}`;

/** A throw-away account that takes the lab's key and password. Its home in the lab's folder is the record of it. */
export function addAccount(dir, { key, password, shell = '/bin/bash', sudoers = [], files = {} }) {
  if (!isRoot) throw new Error('this test makes an account: guard it with test.skipIf(!isRoot)');
  const name = `scct_${randomBytes(5).toString('hex')}`;
  const home = join(dir, 'homes', name);
  for (const [path, text] of Object.entries({ '.ssh/authorized_keys': readFileSync(`${key}.pub`), ...files })) {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), text);
  }
  administer('useradd', ['--no-create-home', '--no-log-init', '--home-dir', home, '--shell', shell, name]);
  administer('chpasswd', ['--crypt-method', 'SHA512'], `${name}:${password}\n`);
  execFileSync('chown', ['-R', `${name}:`, home]);
  if (sudoers.length > 0) {
    // sudo skips names with a dot, so nobody reads half a file.
    const draft = `${sudoersFile(name)}.new`;
    writeFileSync(draft, ['Defaults:%u !fqdn', ...sudoers, ''].join('\n').replaceAll('%u', name), { mode: 0o440 });
    renameSync(draft, sudoersFile(name));
  }
  return { name, home };
}

export function removeAccounts(dir) {
  const homes = join(dir, 'homes');
  for (const name of existsSync(homes) ? readdirSync(homes) : []) {
    rmSync(sudoersFile(name), { force: true });
    if (spawnSync('id', [name]).status !== 0) continue;
    spawnSync('pkill', ['-KILL', '-U', name]);
    administer('userdel', ['--force', name]);
    rmSync(`/run/sudo/ts/${name}`, { force: true });
  }
}

/** Tries again while another run holds the lock on the account files. */
function administer(program, args, input) {
  for (let attempt = 1; ; attempt++) {
    const { status, stderr, error } = spawnSync(program, args, { input, encoding: 'utf8' });
    if (status === 0) return;
    if (attempt === 5) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
  }
}

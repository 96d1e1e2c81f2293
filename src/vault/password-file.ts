import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { decodeText } from '../files/decode.ts';
import { readAtMost } from '../files/read-up-to.ts';
import { MAX_SETTINGS_FILE_MIB } from '../program/limits.ts';
import { UsageError } from '../values/errors.ts';
import { systemReason } from '../values/system-reason.ts';

/**
 * The passwords that a file may mean. Ansible takes its bytes, but one that was typed into an editor at the site
 * may have gained a byte order mark, or be UTF-16.
 */
export function passwordsIn(path: string): Buffer[] {
  try {
    const stored = readAtMost(path, MAX_SETTINGS_FILE_MIB);
    // On a FAT stick every file is executable.
    const isScript = stored.indexOf('#!') === 0 && statSync(path).mode & 0o111;
    const bytes = isScript ? execFileSync(resolve(path), { stdio: ['inherit', 'pipe', 'inherit'] }) : stored;
    const exact = bytes.toString('latin1').replace(/^[\t-\r ]+|[\t-\r ]+$/g, '');
    return [Buffer.from(exact, 'latin1'), Buffer.from(decodeText(bytes).text.trim())];
  } catch (error) {
    throw new UsageError(`cannot get a Vault password from ${path}: ${systemReason(error)}`);
  }
}

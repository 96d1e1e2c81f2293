import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, realpathSync, statSync } from 'node:fs';
import { look } from '../../files/look.ts';
import { UsageError } from '../../values/errors.ts';

export interface GoodSignature {
  /** The name under which the allowed signers have the key. */
  signer: string;
  /** Its type and fingerprint. */
  key: string;
}

/** Checks `FILE.sig` against one of OpenSSH's allowed signers files. Gives who signed, or why that does not count. */
export function checkSignature(file: string, signers: string): GoodSignature | { problem: string } {
  if (!look(signers, () => statSync(signers))?.isFile())
    throw new UsageError(
      `${signers} is not a file`,
      'give --signers a file with a line for each signer: NAME PUBLIC-KEY',
    );
  const signature = [`${file}.sig`, `${realpathSync(file)}.sig`].find((path) => existsSync(path));
  if (!signature) return { problem: `it is not signed: there is no ${file}.sig` };

  const alone = keygen(['check-novalidate', '-n', 'file', '-s', signature], file);
  if (!alone.ok)
    return {
      problem: alone.complaint.includes('incorrect signature')
        ? `${signature} was made for other bytes: the bundle has been changed, or the signature is another build's`
        : `${signature} is not a signature of a file: ${alone.complaint}`,
    };
  const key =
    / with (\S+) key (\S+)/
      .exec(alone.lines[0] ?? '')
      ?.slice(1)
      .join(' ') ?? 'unknown';

  const named = keygen(['find-principals', '-f', signers, '-s', signature]);
  if (!named.ok) {
    const detail = named.complaint.startsWith('No principal matched') ? '' : ` (${named.complaint})`;
    return { problem: `it is signed by the key ${key}, which ${signers} does not allow${detail}` };
  }
  // Only this step looks at what a signer's line allows it to sign.
  let complaint = '';
  for (const signer of named.lines) {
    const verified = keygen(['verify', '-n', 'file', '-f', signers, '-I', signer, '-s', signature], file);
    if (verified.ok) return { signer, key };
    complaint = verified.complaint;
  }
  return { problem: `it is signed by the key ${key}, which ${signers} does not allow (${complaint})` };
}

function keygen(words: string[], input?: string): { ok: boolean; lines: string[]; complaint: string } {
  const stdin = input === undefined ? 'ignore' : openSync(input, 'r');
  const { error, status, stdout, stderr } = spawnSync('ssh-keygen', ['-Y', ...words], {
    stdio: [stdin, 'pipe', 'pipe'],
    encoding: 'utf8',
  });
  if (stdin !== 'ignore') closeSync(stdin);
  if (error) throw new UsageError(`cannot run ssh-keygen: ${error.message}`, '--signers needs OpenSSH 8.2 or newer');
  return { ok: status === 0, lines: stdout.split('\n').filter(Boolean), complaint: stderr.split(/\r?\n/)[0] ?? '' };
}

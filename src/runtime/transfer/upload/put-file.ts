import { allBytes, sha256 } from '../../../files/content.ts';
import type { SourceEntry } from '../../../files/source.ts';
import { DIGEST_FILE, PUT_FILE } from '../../far-side/transfer/put-file.ts';
import { SMALL } from '../comparison.ts';
import { counted, progressOf } from '../progress.ts';
import { octal } from '../settings.ts';
import { runScript, type Side } from '../side.ts';

/** Without a `mode`, a new file has the one that the umask gives. */
export type Content = Pick<SourceEntry, 'size' | 'sha256' | 'read'> & { mode?: number };

/** From this size, opening another shell for the next step costs less than sending the bytes in frames. */
const LARGE = 16 << 20;

/** Replaces one file atomically, in one round trip if it is small and in two if not. True if anything changed. */
export async function putFile(side: Side, content: Content, destination: string, append = false): Promise<boolean> {
  const { mode, user, group } = side.settings;
  const task = `write ${destination}`;
  const size = String(content.size);
  const digest = async (): Promise<string> => content.sha256 ?? sha256(content.read());
  const put = async (sum: string, stdin?: Buffer | AsyncIterable<Buffer>): Promise<boolean> => {
    const modes = { mode: octal(mode), new_mode: octal(content.mode) };
    const values = { destination, size, sum, user, group, ...modes, append: append ? 'yes' : '' };
    const stdinIsLarge = stdin !== undefined && content.size >= LARGE;
    return (await runScript(side, { code: PUT_FILE, values, task, stdin, stdinIsLarge })).includes('changed');
  };

  if (content.size <= SMALL) return put(append ? '' : await digest(), await allBytes(content.read()));
  const present = append ? '' : await runScript(side, { code: DIGEST_FILE, values: { destination, size }, task });
  const sum = present && (await digest());
  if (sum && present.slice(0, 65).includes(sum)) return put(sum);
  return put('', counted(content.read(), progressOf(side.context, destination, content.size)));
}

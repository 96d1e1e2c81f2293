import { textOf } from '../../../../values/bytes.ts';
import { RunError } from '../../../../values/errors.ts';
import type { ModuleHost } from '../../definition.ts';
import { type PathStatus, STATUS_FIELDS, statusIn } from './status.ts';
import treeScript from './tree.sh';

export interface FoundEntry {
  /** From the folder. */
  path: string;
  status: PathStatus;
}

/** All that a folder holds, and a line for each place in it that could not be read. */
export async function lookInto(
  host: ModuleHost,
  subject: string,
  { depth, follow }: { depth?: number; follow?: boolean } = {},
): Promise<{ entries: FoundEntry[]; complaints: string[] }> {
  const values = { subject, depth: `${depth ?? ''}`, follow: follow ? 'yes' : '' };
  const { exitCode, stdout, stderr } = await host.run({ program: { look: treeScript }, values });
  if (exitCode !== 0) throw new RunError(`cannot look into ${subject}: Permission denied`);
  const records = `\n${textOf(stdout).replace(/\n$/, '')}`.split('\n//').slice(1);
  const entries = records.map((record) => {
    const path = record.split('|').slice(STATUS_FIELDS).join('|');
    return { path: path.slice('./'.length), status: statusIn(record) };
  });
  return { entries, complaints: textOf(stderr).split('\n').filter(Boolean) };
}

import { examine } from '../bundle/inspect/examine.ts';
import { renderChanges, renderInspection } from '../bundle/inspect/report.ts';
import { parseArguments } from '../runtime/cli/arguments.ts';
import type { Flag } from '../runtime/cli/flags.ts';
import { UsageError } from '../runtime/errors.ts';

export const INSPECT_FLAGS: Flag[] = [{ name: 'help', short: 'h', help: 'Show this help' }];

export async function run(argv: string[]): Promise<number> {
  const [file, newerFile, ...others] = parseArguments(argv, INSPECT_FLAGS).words;
  if (file === undefined || others.length > 0) {
    throw new UsageError('inspect takes one bundle, or two to compare', 'write scc inspect BUNDLE [NEWER]');
  }
  const first = await examine(file);
  const newer = newerFile === undefined ? undefined : await examine(newerFile);
  process.stdout.write(newer ? renderChanges(first, newer) : renderInspection(first));
  const failed = [first, newer].flatMap((each) => each?.problems.map((problem) => `${each.file}: ${problem}`) ?? []);
  if (failed.length > 0) throw new UsageError(failed.join('\n'), 'do not run it');
  return 0;
}

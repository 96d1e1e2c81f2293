import { examine } from '../bundle/inspect/examine.ts';
import { renderChanges, renderInspection } from '../bundle/inspect/report.ts';
import { UsageError } from '../values/errors.ts';
import { write } from './terminal.ts';
import { readCommandLine, type Usage } from './usage.ts';

export const usage: Usage = {
  synopsis: 'inspect BUNDLE [NEWER]',
  summary: 'Show what a bundle holds, or what changed between two, without running any of its code.',
  flags: [],
};

export async function run(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const [file, newerFile, ...others] = parsed.words;
  if (file === undefined || others.length > 0) {
    throw new UsageError('inspect takes one bundle, or two to compare', 'write scc inspect BUNDLE [NEWER]');
  }
  const first = await examine(file);
  const newer = newerFile === undefined ? undefined : await examine(newerFile);
  await write('stdout', newer ? renderChanges(first, newer) : renderInspection(first));
  const failed = [first, newer].flatMap((each) => each?.problems.map((problem) => `${each.file}: ${problem}`) ?? []);
  if (failed.length > 0) throw new UsageError(failed.join('\n'), 'do not run it');
  return 0;
}

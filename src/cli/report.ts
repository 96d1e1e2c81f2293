import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { renderPage } from '../runtime/report/page/index.ts';
import { UsageError } from '../values/errors.ts';
import { systemReason } from '../values/system-reason.ts';
import { readReport } from './read-report.ts';
import { write } from './terminal.ts';
import { readCommandLine, type Usage } from './usage.ts';

export const usage: Usage = {
  synopsis: 'report FILE.json [OPTIONS]',
  summary: "Make a page from a run's JSON report, as --report FILE.html would have.",
  flags: [{ name: 'output', short: 'o', value: 'FILE', help: 'Where to write; FILE.html by default, and - is stdout' }],
};

export async function run(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const [file, ...others] = parsed.words;
  if (file === undefined || others.length > 0)
    throw new UsageError('report takes one JSON report', 'a run writes one with --report run.json');
  const page = renderPage(readReport(file));
  const output = parsed.flags.output?.at(-1) ?? `${file.replace(/\.json$/i, '')}.html`;
  if (output === '-') return write('stdout', page).then(() => 0);
  if (resolve(output) === resolve(file)) throw new UsageError(`the page would replace ${file}`, 'give -o another name');
  try {
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, page);
  } catch (error) {
    throw new UsageError(`cannot write ${output}: ${systemReason(error)}`, 'name a file that you can write with -o');
  }
  await write('stderr', `wrote ${output}\n`);
  return 0;
}

import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { convert } from '../compiler/convert/index.ts';
import { findScenario } from '../compiler/find-scenario.ts';
import { UsageError } from '../values/errors.ts';
import { systemReason } from '../values/system-reason.ts';
import { showDiagnostics } from './show-diagnostics.ts';
import { write } from './terminal.ts';
import { COMPOSITION_FLAGS, compositionOf, FROM_FLAG, readCommandLine, type Usage } from './usage.ts';

export const usage: Usage = {
  synopsis: 'convert [FILE] [OPTIONS]',
  summary:
    "Write another tool's file, or an older or native one, as native TOML or YAML. Comments are not carried over.",
  flags: [
    { name: 'output', short: 'o', value: 'FILE', help: 'Where to write; standard output by default' },
    {
      name: 'to',
      value: 'FORMAT',
      choices: ['toml', 'yaml'],
      help: 'By default that of the output file, or else the input',
    },
    FROM_FLAG,
    ...COMPOSITION_FLAGS,
  ],
};

export async function run(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const { words, flags } = parsed;
  if (words.length > 1) throw new UsageError('one file is converted at a time', 'name the new file with -o');
  const file = findScenario(words[0]);
  const output = flags.output?.at(-1);
  const composition = compositionOf(flags);
  if (output && [file, ...(composition?.files ?? [])].some((each) => isSameFile(each, output)))
    throw new UsageError(`${output} is the file being converted`, 'name a new file, so that the original is kept');
  const to = (flags.to?.at(-1) ?? output ?? file).toLowerCase().endsWith('toml') ? 'toml' : 'yaml';
  const { text, diagnostics } = await convert(file, {
    from: flags.from?.at(-1),
    composition,
    to,
    destination: output && dirname(output),
  });
  await showDiagnostics(diagnostics.list());
  if (text === undefined) return 2;
  if (output) save(output, text, statSync(file).mode);
  else await write('stdout', text);
  return 0;
}

function isSameFile(one: string, other: string): boolean {
  const [a, b] = [one, other].map((path) => statSync(path, { throwIfNoEntry: false }));
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

/** No more readable than the original, which may hold a password. */
function save(path: string, text: string, originalMode: number): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { mode: (originalMode & 0o666) | 0o600 });
  } catch (error) {
    throw new UsageError(`cannot write ${path}: ${systemReason(error)}`);
  }
}

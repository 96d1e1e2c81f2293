import { dirname, resolve } from 'node:path';
import { compile } from '../compiler/compile.ts';
import { Diagnostics } from '../compiler/diagnostics/diagnostics.ts';
import { DIALECTS, dialectsThatFit } from '../compiler/dialects/index.ts';
import { defaultScenario, lookUpScenario } from '../compiler/find-scenario.ts';
import { DocumentFiles } from '../files/documents/files.ts';
import { restyle } from '../runtime/cli/other-styles.ts';
import { type Flag, flagsFor, mayNameInput } from '../usage/flags.ts';
import { findFileFlag } from './file-flag.ts';

/** The command line in our words, if its scenario is in a format that has flags of its own. */
export async function restyleFor(argv: string[], flags: Flag[]): Promise<string[] | undefined> {
  const from = argv.flatMap(
    (word, index) => (word === '--from' ? argv[index + 1] : /^--from=(.*)/.exec(word)?.[1]) ?? [],
  );
  const named = argv.flatMap((word) => (word.startsWith('-') ? [] : (lookUpScenario(word) ?? [])));
  // The first of several files may be a part that is not recognised alone.
  const composing = findFileFlag(argv) && DIALECTS.find(({ composes }) => composes);
  for (const file of [...named, defaultScenario() ?? []].flat()) {
    const path = resolve(file);
    const document = await new DocumentFiles(dirname(path), process.cwd(), new Diagnostics()).parse(path);
    const fitting = document?.kind === 'table' ? dialectsThatFit(document) : [];
    const dialect = DIALECTS.find(({ name }) => from.includes(name)) ?? fitting[0] ?? composing;
    if (dialect?.commandLine?.inputsAsFlags && mayNameInput(argv, flags)) {
      const { program } = await compile(file, { from: dialect.name });
      return restyle(argv, program ? flagsFor(program, flags) : flags, dialect.commandLine);
    }
    if (dialect) return dialect.commandLine && restyle(argv, flags, dialect.commandLine);
    // Any later file is the value of an option.
    if (file === lookUpScenario(argv[0] ?? '')) break;
  }
  return undefined;
}

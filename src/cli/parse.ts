import { DIALECTS } from '../compiler/dialects/index.ts';
import { parseArguments, type RunArguments } from '../runtime/cli/arguments.ts';
import { type Flag, mayNameInput } from '../usage/flags.ts';

/** Parses a command line that may use the flags of the tool that the scenario was written for. */
export async function parseCommandLine(written: string[], flags: Flag[]): Promise<RunArguments> {
  const argv = withFileFirst(written);
  // Only for a flag that is unknown, or that may name an input, is it worth reading the file twice to see whose it is.
  const restyle = async (): Promise<string[] | undefined> => (await import('./restyle.ts')).restyleFor(argv, flags);
  if (mayNameInput(argv, flags)) return parseArguments((await restyle()) ?? argv, flags);
  try {
    return parseArguments(argv, flags);
  } catch (error) {
    const restyled = await restyle();
    if (!restyled) throw error;
    return parseArguments(restyled, flags);
  }
}

/** Where another tool's flag that names the file stands in a command line, and how many words it takes. */
export function findFileFlag(argv: string[]): { index: number; length: number; file: string } | undefined {
  const options = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  const index = options.findIndex((word) => DIALECTS.some(({ fileFlag }) => fileFlag === word.split('=')[0]));
  const attached = /=(.*)/s.exec(options[index] ?? '')?.[1];
  const file = attached ?? options[index + 1];
  return index < 0 || !file ? undefined : { index, length: attached === undefined ? 2 : 1, file };
}

function withFileFirst(argv: string[]): string[] {
  const found = findFileFlag(argv);
  if (!found) return argv;
  return [/[./]/.test(found.file) ? found.file : `./${found.file}`, ...argv.toSpliced(found.index, found.length)];
}

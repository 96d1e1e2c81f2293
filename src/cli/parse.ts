import { parseArguments, type RunArguments } from '../runtime/cli/arguments.ts';
import { type Flag, mayNameInput } from '../usage/flags.ts';
import { withFileFirst } from './file-flag.ts';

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

import { RunError } from '../values/errors.ts';
import { runCommand } from './commands.ts';
import { write } from './terminal.ts';

/** The `scc` command. */
export async function main(argv: string[]): Promise<never> {
  return process.exit(await runCommand(argv).catch((error) => explain(error, argv)));
}

async function explain(error: unknown, argv: string[]): Promise<number> {
  if (error instanceof RunError) {
    await write('stderr', `error: ${error.message}\n${error.help ? `help: ${error.help}\n` : ''}`);
    return 2;
  }
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  const isDebug = argv.some((word) => /^(-l|--log-level=)?(debug|trace)$/i.test(word));
  await write('stderr', `error: ${isDebug ? stack : message}\nhelp: this is a bug in scc; -l debug shows where\n`);
  return 2;
}

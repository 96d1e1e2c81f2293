import { UsageError } from '../values/errors.ts';
import { readCommandLine, type Usage } from './usage.ts';

export const usage: Usage = {
  synopsis: 'lsp [OPTIONS]',
  summary: 'Serve an editor over the Language Server Protocol, on standard input and output.',
  flags: [
    { name: 'stdio', help: 'Use standard input and output, as it does anyway' },
    // The library reads this one from the command line itself.
    { name: 'clientProcessId', value: 'PID', help: 'End when this process does' },
  ],
};

export async function run(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  if (parsed.words.length > 0) throw new UsageError('scc lsp takes no file', 'the editor says which files are open');
  return (await import('../lsp/serve.ts')).serve();
}

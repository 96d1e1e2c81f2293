import { editorSchema } from '#schema';
import { write } from './terminal.ts';
import { readCommandLine, type Usage } from './usage.ts';

export const usage: Usage = {
  synopsis: 'schema',
  summary: 'Print the JSON Schema of a scenario, for editors.',
  flags: [],
};

export async function run(argv: string[]): Promise<number> {
  if (await readCommandLine(argv, usage)) await write('stdout', `${JSON.stringify(editorSchema(), null, 2)}\n`);
  return 0;
}

import { readPackageFile } from '../../compiler/package.ts';
import { UsageError } from '../../values/errors.ts';
import type { Subcommand } from '../subcommand.ts';
import { write } from '../terminal.ts';
import { readCommandLine, type Usage } from '../usage.ts';
import { complete } from './complete.ts';

const SHELLS = ['bash', 'zsh', 'fish'];

export const usage: Usage = {
  synopsis: 'completion SHELL',
  summary: `Print the completion script for ${SHELLS.join(', ')}. Its first lines say where to put it.`,
  flags: [],
  choices: { SHELL: SHELLS },
};

export async function run(argv: string[], commands: Subcommand[]): Promise<number> {
  // How the scripts ask. The line may hold a secret, so it is not an argument.
  const line = process.env.SCC_COMPLETE_LINE;
  if (line !== undefined && argv.length === 0) return write('stdout', await complete(line, commands)).then(() => 0);
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const [shell] = parsed.words;
  if (shell === undefined || !SHELLS.includes(shell))
    throw new UsageError(
      shell ? `there is no completion for "${shell}"` : 'name a shell',
      `choose from ${SHELLS.join(', ')}`,
    );
  await write('stdout', readPackageFile(`templates/completion/scc.${shell}`));
  return 0;
}

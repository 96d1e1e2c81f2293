import type { Usage } from './usage.ts';

export interface Subcommand {
  name: string;
  alias?: string;
  summary: string;
  /** `run` is also given all the commands, for completion. */
  load(): Promise<{ usage: Usage; run(argv: string[], commands: Subcommand[]): Promise<number> }>;
}

export const commandNamed = (word: string | undefined, commands: Subcommand[]): Subcommand | undefined =>
  commands.find(({ name, alias = name }) => word === name || word === alias);

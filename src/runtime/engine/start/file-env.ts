import { resolve } from 'node:path';
import { entriesOfDrainedPipe } from '../../env/drained-pipe.ts';
import { loadEnvFile } from '../../env/load.ts';
import type { Run } from '../frame.ts';
import { sourcePathIn, textIn } from '../frame-values.ts';

/** Lays the env files, and then the file's `env`, over the process's own. */
export async function loadFileEnv(run: Run): Promise<void> {
  const { program, options, root } = run;
  const lookup = (name: string): string | undefined => root.env.get(name, options.env);
  const put = (entries: Map<string, string>): void => {
    for (const [name, value] of entries) root.env.set(name, run.noteEnv(name, value));
  };
  for (const { file, optional } of program.envFiles)
    put(await loadEnvFile(run, sourcePathIn(root, file), optional, lookup));
  for (const path of options.envFiles ?? []) {
    const drained = await entriesOfDrainedPipe(path, (message) => run.log('warn', message));
    put(drained ?? (await loadEnvFile(run, { path: resolve(options.cwd, path) }, false, lookup)));
  }
  // Entries and defined variables may read one another in any order.
  for (const { name, value } of program.env) root.env.defer(name, () => run.noteEnv(name, textIn(root, value)));
}

import type { SourcePath } from '../../files/source.ts';
import { UsageError } from '../../values/errors.ts';
import type { Run } from '../engine/run-state.ts';

/** The entries of one env file; none when it is optional and missing. */
export async function loadEnvFile(
  run: Run,
  source: SourcePath,
  optional: boolean | undefined,
  lookup: (name: string) => string | undefined,
): Promise<Map<string, string>> {
  const bytes = await run.files.read(source);
  if (bytes)
    return (await import('./env-file.ts')).parseEnvFile(bytes, source.path, lookup, (message) =>
      run.log('warn', message),
    );
  if (optional) return new Map();
  throw new UsageError(
    `the env file ${source.path} does not exist (looked for ${run.files.locate(source)})`,
    'create it, or write it as { path = "…", optional = true } in the scenario',
  );
}

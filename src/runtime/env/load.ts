import type { LocalFiles, SourcePath } from '../../files/source.ts';
import { MAX_ENV_FILE_MIB } from '../../program/limits.ts';
import type { LogLevel } from '../../values/display.ts';
import { UsageError } from '../../values/errors.ts';
import { parseEnvFile } from './env-file.ts';

/** The entries of one env file; none when it is optional and missing. */
export async function loadEnvFile(
  reader: { files: LocalFiles; log(level: LogLevel, message: string): void },
  source: SourcePath,
  optional: boolean | undefined,
  lookup: (name: string) => string | undefined,
): Promise<Map<string, string>> {
  const bytes = await reader.files.read(source, MAX_ENV_FILE_MIB);
  if (bytes) return parseEnvFile(bytes, source.path, lookup, (message) => reader.log('warn', message));
  if (optional) return new Map();
  throw new UsageError(
    `the env file ${source.path} does not exist (looked for ${reader.files.locate(source)})`,
    'create it, or write it as { path = "…", optional = true } in the scenario',
  );
}

import type { FileOptions } from '../../../../program/action.ts';
import type { EnvFile, Expr, LocalPath } from '../../../../program/index.ts';
import type { Code } from '../expressions/code.ts';
import { quote } from '../words.ts';

/** The words that `find_source` takes. */
export const sourceWords = ({ path, base, isOnlyInBase }: LocalPath, code: Code): string[] => [
  code.text(path),
  quote(base ?? ''),
  base === undefined ? "''" : isOnlyInBase ? 'only' : '1',
];

/** The words that `read_env_file` takes. */
export const envFileWords = ({ file, optional }: EnvFile, code: Code): string[] => [
  ...sourceWords(file, code),
  ...(optional ? ['optional'] : []),
];

/** The words that `file_settings` takes: mode, owner and sudo. */
export function fileOptionWords({ mode, owner, sudo }: FileOptions, code: Code): string[] {
  const given = (expr: Expr | undefined): string => (expr ? `=${code.text(expr)}` : "''");
  return [given(mode), given(owner), sudo === true ? '=true' : given(sudo)];
}

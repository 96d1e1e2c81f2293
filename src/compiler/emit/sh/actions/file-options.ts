import type { FileOptions } from '../../../../runtime/program/action.ts';
import type { Expr } from '../../../../runtime/program/index.ts';
import type { Code } from '../code.ts';

/** The words that `file_settings` takes: mode, owner and sudo. */
export function fileOptionWords({ mode, owner, sudo }: FileOptions, code: Code): string[] {
  const given = (expr: Expr | undefined): string => (expr ? `=${code.text(expr)}` : "''");
  return [given(mode), given(owner), sudo === true ? '=true' : given(sudo)];
}

import type { Diagnostic } from '../compiler/diagnostics/diagnostics.ts';
import type { RunResult } from '../runtime/events.ts';

/** The result of a run whose scenario did not compile. */
export function refusalFor(diagnostics: Diagnostic[]): RunResult {
  const errors = diagnostics
    .filter(({ severity }) => severity === 'error')
    .map(({ file, line, column, message, help }) => ({ message: `${file}:${line}:${column}: ${message}`, help }));
  return { status: 'refused', exitCode: 2, durationMs: 0, changed: 0, errors, hosts: [] };
}

import { FatalFault } from '../files/documents/faults.ts';
import type { Span } from '../program/index.ts';
import { LimitError } from '../values/errors.ts';
import { tooCostly } from './diagnostics/catalogue/expressions.ts';
import type { Diagnostics } from './diagnostics/diagnostics.ts';
import { NOWHERE } from './diagnostics/nowhere.ts';

/** What fails while it is worked out here is usually left for the run. Past a limit it ends the compilation instead. */
export function fatalPastLimit<Result>(at: Span | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof LimitError
      ? new FatalFault(tooCostly(error.message, error.help ?? ''), at ?? NOWHERE)
      : error;
  }
}

/** Runs phases of the compiler. If one ends in a fatal fault, that is reported, and there is no result. */
export async function untilFatal<Result>(
  diagnostics: Diagnostics,
  phases: () => Result | Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await phases();
  } catch (error) {
    if (!(error instanceof FatalFault)) throw error;
    diagnostics.report(error.reason, error.at);
    return undefined;
  }
}

import type { Span } from '../../../runtime/program/index.ts';
import { malformed, untranslatable } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { attempt } from './faults.ts';

export type Reporting = <T>(at: Span, work: () => T) => T | undefined;

/** Does a piece of a translation, and reports its fault, at `at` if it has no place of its own. */
export const reporting =
  (tool: string, diagnostics: Diagnostics): Reporting =>
  (at, work) =>
    attempt(work, ({ message, help, isMistake, at: own }) =>
      diagnostics.report(isMistake ? malformed(message, help) : untranslatable(tool, message, help), own ?? at),
    );

import type { Span } from '../../program/index.ts';
import { pastLimit } from '../diagnostics/catalogue/reading.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import type { Message } from '../diagnostics/message.ts';
import { LIMITS } from '../limits.ts';

/** A fault after which reading a file cannot go on. */
export class Refusal extends Error {
  readonly reason: Message;
  readonly at: Span;

  constructor(reason: Message, at: Span) {
    super(reason.message);
    this.reason = reason;
    this.at = at;
  }
}

export function reportingRefusal<Result>(diagnostics: Diagnostics, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    diagnostics.report(error.reason, error.at);
    return undefined;
  }
}

export const tooDeep = (at: Span): Refusal =>
  new Refusal(
    pastLimit('the nesting here', LIMITS.nesting, 'levels', 'flatten it, or look for a bracket left open'),
    at,
  );

import type { Span } from '../../program/index.ts';
import type { Message } from '../../values/message.ts';
import { DOCUMENT_LIMITS } from './limits.ts';
import { pastLimit } from './messages.ts';

/** Another place that explains a fault. */
interface FaultNote {
  message: string;
  at: Span;
}

export interface DocumentFault extends Message {
  severity: 'error' | 'warning';
  at: Span;
  notes: FaultNote[];
}

/** A file that was read. `file` is what its spans name, and `shownAs` its path from the working directory. */
export interface ReadDocument {
  file: string;
  shownAs: string;
  text: string;
}

/** Where a reader says what it has read and what is wrong with it. */
export interface FaultLog {
  addSource(file: string, shownAs: string, text: string): void;
  report(message: Message, at: Span, notes?: FaultNote[]): void;
}

/** A log that keeps all it is told as plain data. */
export class FaultList implements FaultLog {
  readonly documents: ReadDocument[] = [];
  readonly faults: DocumentFault[] = [];
  // One line can be met many times: a group's variable is looked at for each of its hosts.
  readonly #reported = new Set<string>();

  addSource(file: string, shownAs: string, text: string): void {
    this.documents.push({ file, shownAs, text });
  }

  report(message: Message, at: Span, notes: FaultNote[] = []): void {
    const key = `${at.file}:${at.line}:${at.column} ${message.message}`;
    if (this.#reported.has(key)) return;
    this.#reported.add(key);
    this.faults.push({ severity: message.code.startsWith('E') ? 'error' : 'warning', ...message, at, notes });
  }
}

/** Thrown where reading cannot go on. */
export class FatalFault extends Error {
  readonly reason: Message;
  readonly at: Span;

  constructor(reason: Message, at: Span) {
    super(reason.message);
    this.reason = reason;
    this.at = at;
  }
}

/** Gives what `read` gives or, if it throws a `FatalFault`, reports that and gives nothing. */
export function reportingFatal<Result>(log: FaultLog, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FatalFault)) throw error;
    log.report(error.reason, error.at);
    return undefined;
  }
}

export const tooDeep = (at: Span): FatalFault =>
  new FatalFault(
    pastLimit('the nesting here', DOCUMENT_LIMITS.nesting, 'levels', 'flatten it, or look for a bracket left open'),
    at,
  );

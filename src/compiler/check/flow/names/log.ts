import type { Span } from '../../../../program/index.ts';
import { append } from '../../../append.ts';
import type { FlowPlace, MissedRead, NameLog } from '../state/place.ts';
import type { FlowScope, Write } from '../state/scope.ts';

export const emptyNameLog = (): NameLog => ({
  missed: [],
  writes: new Map(),
  found: new Set(),
  foundOnHost: new Set(),
});

/** Tells one read from another in the log's `found` and `foundOnHost`. */
export const readKey = (key: string | undefined, at: Span): string => `${key} ${at.file}:${at.line}:${at.column}`;

export function noteWrite(key: string, write: Write, scope: FlowScope, place: FlowPlace): void {
  append(place.analysis.nameLog.writes, key, { write, scope, place });
}

export function noteFound(key: string | undefined, at: Span, place: FlowPlace): void {
  const { found, foundOnHost } = place.analysis.nameLog;
  found.add(readKey(key, at));
  if (place.host) foundOnHost.add(readKey(key, at));
}

export function noteMissed(missed: MissedRead): void {
  missed.place.analysis.nameLog.missed.push(missed);
}

import type { Span } from '../../program/index.ts';
import type { Message } from '../../values/message.ts';
import { lackingModule, mayBeReached } from '../diagnostics/catalogue/playbooks.ts';
import type { Diagnostics, Note } from '../diagnostics/diagnostics.ts';

export interface PlayFinding {
  message: Message;
  at: Span;
  notes?: Note[];
}

/**
 * Public roles hold tasks for systems that a site does not have, so a fault is an error only if some way to it is sure
 * to be taken. That is known only when all ways have been followed.
 */
export class PlayFindings {
  readonly #found = new Map<string, { finding: PlayFinding; isSure: boolean }>();

  add(finding: PlayFinding, isSure: boolean): void {
    const { at, message } = finding;
    const key = `${at.file}:${at.line}:${at.column} ${message.message}`;
    if (!this.#found.get(key)?.isSure) this.#found.set(key, { finding, isSure });
  }

  addAll(findings: PlayFinding[], isSure: boolean): void {
    for (const finding of findings) this.add(finding, isSure);
  }

  /** A role's tasks for Windows may use one module fifty times. That is one warning, so that it buries no other. */
  reportTo(diagnostics: Diagnostics, shown: (file: string) => string): void {
    const lacking = new Map<string, { first: PlayFinding; others: Span[] }>();
    for (const { finding, isSure } of this.#found.values()) {
      const { message, at, notes } = finding;
      if (isSure || !isFault(finding)) diagnostics.report(message, at, notes);
      else if (message.code !== lackingModule.code) diagnostics.report(mayBeReached(message), at, notes);
      else if (lacking.has(message.message)) lacking.get(message.message)?.others.push(at);
      else lacking.set(message.message, { first: finding, others: [] });
    }
    for (const { first, others } of lacking.values()) {
      const help = [first.message.help, ...otherUses(others, shown)].join('\n');
      diagnostics.report(mayBeReached({ ...first.message, help }), first.at);
    }
  }
}

/** A line for each file. */
function otherUses(places: Span[], shown: (file: string) => string): string[] {
  const lines = new Map<string, number[]>();
  for (const { file, line } of places) lines.set(file, [...(lines.get(file) ?? []), line]);
  return [...lines].map(([file, numbers]) => `it is also used at ${shown(file)}:${numbers.join(', ')}`);
}

export const isFault = ({ message }: PlayFinding): boolean => message.code.startsWith('E');

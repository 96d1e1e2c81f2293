import type { Span } from '../../program/index.ts';
import type { Message } from '../../values/message.ts';
import { mayBeReached } from '../diagnostics/catalogue/playbooks.ts';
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

  reportTo(diagnostics: Diagnostics): void {
    for (const { finding, isSure } of this.#found.values()) {
      const { message, at, notes } = finding;
      diagnostics.report(isSure || !isFault(finding) ? message : mayBeReached(message), at, notes);
    }
  }
}

export const isFault = ({ message }: PlayFinding): boolean => message.code.startsWith('E');

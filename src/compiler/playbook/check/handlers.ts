import { scalarsIn } from '../../../files/documents/node.ts';
import { isTemplate } from '../../../playbook/data.ts';
import type { Span } from '../../../program/index.ts';
import type { PlayEntry, PlayTask } from '../../../program/playbook.ts';
import { missingHandler } from '../../diagnostics/catalogue/playbooks.ts';
import type { PlayFindings } from '../findings.ts';
import { nodeNamed } from '../read/written.ts';

/** The handlers of one play, and what its tasks notify. */
export class HandlerCheck {
  readonly #names = new Set<string>();
  readonly #notified: { name: string; at: Span; isSure: boolean }[] = [];

  define({ name, keywords }: PlayTask, roleNames: string[]): void {
    const names = name === undefined ? [] : [name, ...roleNames.map((role) => `${role} : ${name}`)];
    const topics = scalarsIn(nodeNamed(keywords, 'listen')).map(({ text }) => text);
    for (const each of [...names, ...topics]) this.#names.add(each);
  }

  notify(keywords: PlayEntry[], isSure: boolean): void {
    for (const { text, span } of scalarsIn(nodeNamed(keywords, 'notify')))
      if (!isTemplate(text)) this.#notified.push({ name: text, at: span, isSure });
  }

  reportTo(findings: PlayFindings): void {
    const computed = [...this.#names].filter(isTemplate);
    for (const { name, at, isSure } of this.#notified)
      if (!this.#names.has(name) && !computed.some((template) => mayGive(template, name)))
        findings.add({ message: missingHandler(name, [...this.#names]), at }, isSure);
  }
}

const mayGive = (template: string, name: string): boolean =>
  name.startsWith(template.replace(/\{[{%#].*/s, '')) && name.endsWith(template.replace(/.*[}%#]\}/s, ''));

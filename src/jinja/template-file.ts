import { JINJA_TAGS, readHeader } from './syntax/settings.ts';
import { parseTemplate } from './syntax/template.ts';
import type { JinjaPart } from './syntax/tree.ts';

/** The texts of a template and of all that it may include, by the names that they use. The first is the one to render. */
export type TemplateSources = [name: string, text: string][];

/** The statements of each template, read as Ansible reads a file. The first one's header holds for all. */
export class TemplateFiles {
  readonly #texts: Map<string, string>;
  readonly #parsed = new Map<string, JinjaPart[]>();
  readonly main: string;

  constructor(
    sources: TemplateSources,
    /** Jinja as it comes, which other tools use: it trims no blocks, prints None, and drops the last newline. */
    readonly isPlain = false,
  ) {
    this.#texts = new Map(sources);
    this.main = sources[0]?.[0] ?? '';
  }

  get sources(): TemplateSources {
    return [...this.#texts];
  }

  add(name: string, text: string): void {
    this.#texts.set(name, text);
  }

  readonly find = (name: string): JinjaPart[] | undefined => {
    const text = this.#texts.get(name);
    if (text === undefined || this.#parsed.has(name)) return this.#parsed.get(name);
    const { syntax, start } = this.isPlain
      ? { syntax: JINJA_TAGS, start: 0 }
      : readHeader(this.#texts.get(this.main) ?? '');
    // Jinja drops the last newline of every template.
    const parts = parseTemplate(text.replace(/\n$/, ''), syntax, name === this.main ? start : 0);
    this.#parsed.set(name, parts);
    return parts;
  };

  /** Ansible ends the result with at least as many newlines as the template has at its end. */
  get finalNewlines(): number {
    return this.isPlain ? 0 : newlinesAtEnd(this.#texts.get(this.main) ?? '');
  }

  /** Such as `nginx.conf.j2:12`. */
  placeOf(name: string, offset: number): string {
    return `${name}:${(this.#texts.get(name) ?? '').slice(0, offset).split('\n').length}`;
  }
}

export function newlinesAtEnd(text: string): number {
  let count = 0;
  while (text[text.length - 1 - count] === '\n') count++;
  return count;
}

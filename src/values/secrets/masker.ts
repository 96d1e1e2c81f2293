import { bytesOf } from '../bytes.ts';
import { isTable, type Value } from '../value.ts';
import { secretForms } from './forms.ts';
import { visibleText } from './visible.ts';

interface MaskedStream {
  write(data: Buffer): Buffer;
  /** What was held back because it looked like the start of a secret. */
  end(): Buffer;
}

/** Replaces secrets with `***`. A secret added later is masked from then on, in open streams too. */
export class Masker {
  readonly secrets = new Set<string>();
  private readonly forms = new Set<string>();
  /** The forms with one character a byte, so that output of any encoding passes unharmed. */
  private readonly byteForms = new Set<string>();

  add(secret: string): void {
    if (this.secrets.has(secret)) return;
    this.secrets.add(secret);
    for (const form of secretForms(secret)) {
      this.forms.add(form);
      this.byteForms.add(bytesOf(form).toString('latin1'));
    }
  }

  mask(text: string): string {
    return cover(text, this.forms, text.length, 0).shown;
  }

  /** The secrets that these texts hold, as they are written there. */
  formsIn(texts: string[]): string[] {
    return [...this.forms].filter((form) => texts.some((text) => text.includes(form)));
  }

  maskValue(value: Value): Value {
    if (Array.isArray(value)) return value.map((item) => this.maskValue(item));
    if (isTable(value)) {
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [this.mask(key), this.maskValue(item)]));
    }
    if (value === undefined || value === null) return value;
    const masked = this.mask(String(value));
    return masked === String(value) ? value : masked;
  }

  stream(): MaskedStream {
    let held = '';
    let hidden = 0;
    const release = (text: string, until: number): Buffer => {
      const result = cover(text, this.byteForms, until, hidden);
      held = text.slice(until);
      hidden = result.hidden;
      return Buffer.from(result.shown, 'latin1');
    };
    return {
      write: (data) => {
        if (this.byteForms.size === 0) return data;
        const text = held + data.toString('latin1');
        const visible = visibleText(text);
        const unseen = visible ? visible.original(unfinishedFrom(visible.text, this.byteForms)) : text.length;
        return release(text, Math.min(unseen, unfinishedFrom(text, this.byteForms)));
      },
      end: () => release(held, held.length),
    };
  }
}

/**
 * Masks `text` up to `until`; secrets that overlap become one `***`. `hidden` counts the characters at the start
 * that an earlier `***` already stands for, and the result says the same of the rest.
 */
function cover(text: string, forms: Set<string>, until: number, hidden: number): { shown: string; hidden: number } {
  const found = placesOf(forms, text);
  const visible = forms.size > 0 && visibleText(text);
  if (visible)
    for (const [start, end] of placesOf(forms, visible.text))
      found.push([visible.original(start), visible.original(end - 1) + 1]);
  let shown = '';
  let position = hidden;
  for (const [start, end] of found.filter(([start]) => start < until).sort((a, b) => a[0] - b[0])) {
    if (start >= position) shown += `${text.slice(position, start)}***`;
    position = Math.max(position, end);
  }
  return { shown: shown + text.slice(position, until), hidden: Math.max(0, position - until) };
}

function placesOf(forms: Set<string>, text: string): [start: number, end: number][] {
  const found: [number, number][] = [];
  for (const form of forms) {
    for (let at = text.indexOf(form); at >= 0; at = text.indexOf(form, at + 1)) found.push([at, at + form.length]);
  }
  return found;
}

/** Where the longest ending starts that more output could turn into a secret. */
function unfinishedFrom(text: string, forms: Set<string>): number {
  let from = text.length;
  for (const form of forms) {
    const first = form.charAt(0);
    let at = text.indexOf(first, text.length - form.length + 1);
    while (at >= 0 && at < from && !form.startsWith(text.slice(at))) at = text.indexOf(first, at + 1);
    if (at >= 0 && at < from) from = at;
  }
  return from;
}

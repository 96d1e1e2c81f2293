// A secret is followed by its text: what a filter makes of one is a secret too, and all of them are masked.
import { Dict, type JinjaValue } from '../../jinja/values/value.ts';
import { LazyDict } from './lazy-dict.ts';

/** Shorter text, such as a count, turns up in other text by chance. It cannot be masked all through a run. */
export const SHORTEST_MASKED = 4;

/** The texts and numbers in a value. Of a view, only what has been read counts. */
export function textsWithin(value: JinjaValue, { withKeys = false } = {}): string[] {
  if (typeof value === 'string') return value.trim() ? [value] : [];
  if (typeof value === 'bigint' || typeof value === 'number') return [`${value}`];
  if (Array.isArray(value)) return value.flatMap((item) => textsWithin(item, { withKeys }));
  if (value instanceof LazyDict) return textsWithin(value.madeValues, { withKeys });
  if (!(value instanceof Dict)) return [];
  return value.entries().flatMap((entry) => textsWithin(withKeys ? entry : entry[1], { withKeys }));
}

export const secretsAmong = (secrets: Iterable<string>, texts: string[]): string[] =>
  [...secrets].filter((secret) => texts.some((text) => text.includes(secret)));

/** The texts in `made` that come from a secret among the operands, and in which masking would not find it. */
export function derivedSecrets(secrets: Iterable<string>, operands: JinjaValue[], made: JinjaValue): string[] {
  const given = textsWithin(operands, { withKeys: true });
  const used = secretsAmong(secrets, given);
  // A length or a position is no piece of a secret.
  if (used.length === 0 || typeof made === 'bigint') return [];
  const unchanged = new Set(given);
  return textsWithin(made).filter((text) => !unchanged.has(text) && !used.every((secret) => text.includes(secret)));
}

export function maskedValue(value: JinjaValue, secrets: Set<string>): JinjaValue {
  if (secrets.size === 0) return value;
  if (Array.isArray(value)) return value.map((item) => maskedValue(item, secrets));
  if (value instanceof Dict) return new Dict(value.entries().map(([key, item]) => [key, maskedValue(item, secrets)]));
  const [text = ''] = textsWithin(value);
  const longestFirst = [...secrets].sort((a, b) => b.length - a.length);
  const masked = longestFirst.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
  return masked === text ? value : masked;
}

/** The secrets that a run has met. */
export class PlaySecrets {
  readonly #known = new Set<string>();

  /** `mask` hides a text in all that the run prints or stores. */
  constructor(readonly mask: (text: string) => void) {}

  add(texts: string[]): void {
    for (const text of texts) {
      this.#known.add(text);
      if (text.length >= SHORTEST_MASKED) this.mask(text);
    }
  }

  /** Notes the secrets of a read that are in what it gives, and gives those. A line hides a short one by being masked whole. */
  addGiven(read: Set<string>, given: JinjaValue): string[] {
    const texts = read.size === 0 ? [] : textsWithin(given, { withKeys: true });
    const held = secretsAmong(read, texts);
    const short = held.filter((secret) => secret.length < SHORTEST_MASKED);
    const lines = texts.filter((text) => !text.includes('\n') && short.some((secret) => text.includes(secret)));
    this.add([...held, ...lines]);
    return held;
  }

  within(value: JinjaValue): string[] {
    const texts = this.#known.size === 0 ? [] : textsWithin(value);
    return secretsAmong(this.#known, texts).filter(
      (secret) => secret.length >= SHORTEST_MASKED || texts.includes(secret),
    );
  }
}

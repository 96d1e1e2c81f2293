import { isTable, Numeral, type Value } from '../../../values/value.ts';

/** What must not stand in a script as it is: it could steer a terminal, or make code read differently from how it runs. */
const HIDDEN = /[^\P{Cc}\n\t]|[\p{Cf}\p{Zl}\p{Zp}]/gu;

const octal = (character: string): string =>
  [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');

const printed = (character: string): string => (character === '\r' ? '${_cr}' : `$(printf '${octal(character)}')`);

const singleQuoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** Text as it is written between double quotes. */
export const inDoubleQuotes = (text: string): string => text.replace(/["$`\\]/g, '\\$&').replace(HIDDEN, printed);

const RESERVED = /^(done|do|then|else|elif|fi|esac|in)$/;

/** One shell word that gives this text. */
export function quote(text: string): string {
  if (/^[\w@%+:,./-]+$/.test(text) && !RESERVED.test(text)) return text;
  const readsBetterDoubled = text.includes("'") && !/["$`\\]/.test(text);
  return readsBetterDoubled || text.search(HIDDEN) >= 0 ? `"${inDoubleQuotes(text)}"` : singleQuoted(text);
}

/** One word, broken into lines, for many plain items that awk splits at white space. */
export const longWord = (items: (string | number)[]): string => `'${items.join(' ').replace(/(.{100,}?) /g, '$1\n')}'`;

/** Texts as the runtime's `quote_all` gives them. */
export const packed = (texts: string[]): string => texts.map((text) => ` ${singleQuoted(text)}`).join('');

/** Each level of a value triples the quotes of those inside it. */
export const MOST_LEVELS = 12;

export const levelsOf = (value: Value): number =>
  Array.isArray(value) || isTable(value)
    ? 1 + Object.values(value).reduce<number>((most, part) => Math.max(most, levelsOf(part)), 0)
    : 0;

/** A value as the runtime holds it: text that starts with its type. */
export function tagged(value: Value): string {
  if (value === undefined || value === null) return '';
  if (Array.isArray(value)) return `l${packed(value.map(tagged))}`;
  if (isTable(value)) {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    return `t${packed(entries.flatMap(([key, item]) => [key, tagged(item)]))}`;
  }
  if (typeof value === 'number' || value instanceof Numeral) return `n${value}`;
  return typeof value === 'string' ? `s${value}` : `b${value}`;
}

/** The part of a shell variable's name that stands for a name of the scenario. */
export const slotOf = (name: string): string =>
  name.replace(/\W/g, (character) => `_x${character.charCodeAt(0).toString(16)}`);

/** A `case` pattern for a glob over names, in which only `*`, `?` and `[a-z]` are special. */
export function globPattern(glob: string, ignoresCase = false): string {
  const bothCases = (text: string): string => (ignoresCase ? text.toLowerCase() + text.toUpperCase() : text);
  return glob.replace(/\[(!?)([\w.-]+)\]|[^*?]/gu, (token, negated?: string, members?: string) => {
    if (members !== undefined) return `[${negated}${bothCases(members)}]`;
    if (/[a-z]/i.test(token)) return ignoresCase ? `[${bothCases(token)}]` : token;
    return /[\w-]/.test(token) ? token : `\\${token}`;
  });
}

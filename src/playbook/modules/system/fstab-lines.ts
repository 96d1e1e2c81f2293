// The lines of /etc/fstab, as Ansible reads and spells them.
import { linesOf, textOfLines } from './look.ts';

export type FstabEntry = [source: string, path: string, type: string, options: string, dump: string, pass: string];

const ESCAPES: Record<string, string> = { '\\': '\\134', ' ': '\\040', '&': '\\046' };

const escaped = (field: string): string => field.replace(/[\\ &]/g, (character) => ESCAPES[character] ?? character);

export const unescaped = (field: string): string =>
  field.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 8)));

const fieldsOf = (line: string): string[] => line.trim().split(/\s+/);

/** Swap has no path, so its source tells its lines apart. A line with a comment at its end is never taken for one. */
function isFor(line: string, path: string, source: string | undefined): boolean {
  const fields = fieldsOf(line);
  if (line.trim().startsWith('#') || fields.length < 4 || fields.length > 6 || fields[1] !== escaped(path))
    return false;
  return !(path === 'none' && fields[2] === 'swap' && source !== undefined) || fields[0] === escaped(source);
}

export const optionsListed = (text: string, path: string): string | undefined =>
  linesOf(text)
    .filter((line) => isFor(line, path, undefined))
    .map((line) => fieldsOf(line)[3])
    .at(-1);

/** Undefined if the text has the entry already. */
export function withEntry(text: string, entry: FstabEntry): string | undefined {
  const [source, path] = entry;
  const wanted = entry.map(escaped).join(' ');
  const old = linesOf(text);
  if (!old.some((line) => isFor(line, path, source))) return textOfLines([...old, wanted]);
  const isStale = (line: string): boolean => isFor(line, path, source) && fieldsOf(line).join(' ') !== wanted;
  return old.some(isStale) ? textOfLines(old.map((line) => (isStale(line) ? wanted : line))) : undefined;
}

/** Undefined if the text has no such entry. */
export function withoutEntry(text: string, path: string, source: string | undefined): string | undefined {
  const kept = linesOf(text).filter((line) => !isFor(line, path, source));
  return kept.length === linesOf(text).length ? undefined : textOfLines(kept);
}

// The lines of an authorized_keys file, as Ansible reads and spells them.
import { linesOf, textOfLines } from './look.ts';

export interface AuthorizedLine {
  /** Absent for a comment, and for a line that has no key. */
  key?: { options: string[]; type: string; data: string; comment: string };
  written: string;
}

const KEY_LINE = /^\s*(?:((?:[^\s"]|"(?:\\.|[^"\\])*")+)\s+)??((?:ssh|ecdsa|sk|rsa)-\S+)\s+(\S+)(.*)$/s;

/** A comma between quotes parts nothing. */
export const optionsIn = (text: string): string[] => text.trim().match(/(?:[^,"]|"(?:\\.|[^"\\])*")+/g) ?? [];

export function readKeyLine(written: string): AuthorizedLine {
  const [, options = '', type, data = '', rest = ''] = (!/^\s*#/.test(written) && KEY_LINE.exec(written)) || [];
  const comment = rest.trim().replace(/\s+/g, ' ');
  return { written, key: type === undefined ? undefined : { options: optionsIn(options), type, data, comment } };
}

/** Of lines with the same key, or the same text, only the last is kept. */
export function readKeyLines(text: string): AuthorizedLine[] {
  const lines = linesOf(text).map(readKeyLine);
  const identity = ({ key, written }: AuthorizedLine): string => key?.data ?? written;
  const lastOf = new Map(lines.map((line) => [identity(line), line]));
  return lines.filter((line) => lastOf.get(identity(line)) === line);
}

export const spellKeyLine = ({ key, written }: AuthorizedLine): string =>
  key ? `${key.options.length > 0 ? `${key.options.join(',')} ` : ''}${key.type} ${key.data} ${key.comment}` : written;

export const spellKeyLines = (lines: AuthorizedLine[]): string => textOfLines(lines.map(spellKeyLine));

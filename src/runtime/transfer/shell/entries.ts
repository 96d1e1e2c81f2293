// Lists of entries as hosts read and print them: see templates/host/files/README.md.
import type { PayloadEntry } from '../../../files/payload.ts';
import { octal } from '../basics/settings.ts';

/** Its path is below the source or destination, and empty for that itself. */
export interface ListedEntry extends Omit<PayloadEntry, 'type'> {
  type: PayloadEntry['type'] | 'special';
  /** In a survey's answer. */
  need?: string;
}

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\t': '\\t', '\r': '\\r' };
const UNESCAPES: Record<string, string> = { '\\\\': '\\', '\\n': '\n', '\\t': '\t', '\\r': '\r' };
const LINE = /^(file|folder|link|special)\t([0-7]{4})\t(\d+)\t(-|[\da-f]{64})\t(\.|\.\/[^\t]+)\t([^\t]*)(?:\t(\w+))?$/;

const escaped = (name: string): string => name.replace(/[\\\n\t\r]/g, (found) => ESCAPES[found] as string);

export const unescaped = (name: string): string => name.replace(/\\[\\ntr]/g, (found) => UNESCAPES[found] as string);

/** No program takes this form for an option. */
export const dotted = (path: string): string => (path === '' ? '.' : `./${path}`);

export const formatEntry = ({ type, mode, size, sha256 = '-', path, target = '', need }: ListedEntry): string =>
  `${type}\t${octal(mode)}\t${size}\t${sha256}\t${escaped(dotted(path))}\t${escaped(target)}${need ? `\t${need}` : ''}\n`;

/** Undefined if any line is not an entry. */
export function parseEntries(text: string): ListedEntry[] | undefined {
  const entries: ListedEntry[] = [];
  for (const line of text.split('\n').filter(Boolean)) {
    const [, type, mode = '', size, digest, path = '', target = '', need] = LINE.exec(line) ?? [];
    if (!type) return undefined;
    entries.push({
      type: type as ListedEntry['type'],
      mode: Number.parseInt(mode, 8),
      size: Number(size),
      sha256: digest === '-' ? undefined : digest,
      path: unescaped(path.slice('./'.length)),
      target: unescaped(target),
      need,
    });
  }
  return entries;
}

import { homedir } from 'node:os';
import { relative } from 'node:path';
import stringWidth from 'string-width';
import { printable } from '../../values/display.ts';

const TAB_STOP = 8;
const segmenter = new Intl.Segmenter();

export const graphemes = (text: string): string[] => Array.from(segmenter.segment(text), ({ segment }) => segment);

/** A user's text as one line that a terminal only shows. */
export const oneLine = (text: string): string => printable(text).replace(/\s*\n\s*|\t/g, ' ');

/** Breaks a printable line into rows of at most this many cells. */
export function wrap(line: string, width: number): string[] {
  if (line.length <= width && /^[ -~]*$/.test(line)) return [line];
  const rows: string[] = [];
  let [row, used] = ['', 0];
  for (const grapheme of graphemes(line)) {
    const shown = grapheme === '\t' ? ' '.repeat(TAB_STOP - (used % TAB_STOP)) : grapheme;
    const cells = stringWidth(shown);
    if (used + cells > width && row) {
      rows.push(row);
      [row, used] = ['', 0];
    }
    row += shown;
    used += cells;
  }
  return [...rows, row];
}

/** Leaves out the middle, since the names of hosts mostly differ at their ends. */
export function shortened(name: string, width: number): string {
  if (stringWidth(name) <= width) return name;
  const backwards = (text: string): string => graphemes(text).reverse().join('');
  const [start = ''] = wrap(name, Math.floor((width - 1) / 2));
  const [end = ''] = wrap(backwards(name), Math.floor(width / 2));
  return `${start}…${backwards(end)}`;
}

/** As `wrap`, for prose, which breaks between words. */
export function wrapWords(text: string, width: number): string[] {
  const stretches = new RegExp(`.{1,${Math.max(1, width)}}(?: |$)|.{1,${Math.max(1, width)}}`, 'gu');
  return printable(text.trimEnd())
    .split('\n')
    .flatMap((line) => (line.match(stretches) ?? ['']).flatMap((row) => wrap(row.trimEnd(), width)));
}

/** The first row to show, so that the one at `at` is near the middle. */
export const windowStart = (at: number, count: number, height: number): number =>
  Math.max(0, Math.min(at - Math.floor(height / 2), count - height));

export function shortPath(path: string): string {
  const [fromHere, fromHome] = [relative('.', path), relative(homedir(), path)];
  if (fromHere && !fromHere.startsWith('..')) return fromHere;
  return fromHome.startsWith('..') || homedir() === '/' ? path : `~/${fromHome}`;
}

export const withHelp = ({ message, help }: { message: string; help?: string }): string =>
  help ? `${message}; ${help}` : message;

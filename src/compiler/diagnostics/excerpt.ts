import type { Location } from './diagnostics.ts';

const WIDTH = 120;
const LEAD = 40;
const ZERO_WIDTH = /[\p{Mn}\p{Me}]/u;
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

/** Shows what a terminal would obey or hide, such as escapes and changes of direction, as a visible character. */
export const harmless = (text: string): string =>
  text.replace(/(?![\n\t])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => {
    const code = character.codePointAt(0) ?? 0;
    return code < 0x20 ? String.fromCodePoint(0x2400 + code) : '\uFFFD';
  });

const visible = (text: string): string => harmless(text).replaceAll('\t', '    ');

function columns(text: string): number {
  let count = 0;
  for (const character of text) count += ZERO_WIDTH.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return count;
}

/** The part of a source line to show, and the terminal columns of it to mark. */
export function windowOf(line: string, at: Location): { text: string; indent: number; width: number } {
  const start = Math.min(at.column - 1, line.length);
  const from = line.length > WIDTH ? Math.max(0, Math.min(start - LEAD, line.length - WIDTH)) : 0;
  const to = Math.min(line.length, from + WIDTH);
  const end = Math.min(start + (at.length ?? 1), to);
  const before = (from > 0 ? '...' : '') + visible(line.slice(from, start));
  const marked = visible(line.slice(start, end));
  const after = visible(line.slice(end, to)) + (to < line.length ? '...' : '');
  return { text: (before + marked + after).trimEnd(), indent: columns(before), width: Math.max(1, columns(marked)) };
}

import type { ScalarNode } from './node.ts';
import type { SourceText } from './source.ts';

/** How a string's characters are spelled: as they are, with `''` for a quote, or with backslashes. */
type Escapes = 'none' | 'doubled' | 'backslash';

const SPELLINGS: Record<Escapes, RegExp> = {
  none: /[^ \t\n]/g,
  doubled: /''|[^ \t\n]/g,
  backslash: /\\(?:x\w{2}|u\w{4}|U\w{8}|[\s\S])|[^ \t\n]/g,
};
const ESCAPED_SPACE = /^\\(?:[nt \t\n]|(?:x|u00|U000000)(?:20|09|0[aA]))$/;

/**
 * The `locate` of a string whose content lies between two offsets. Indentation and folding change only white space,
 * so the nth visible character of the text is the nth visible one of the source, whatever the style.
 */
export function locator(
  source: SourceText,
  text: string,
  from: number,
  to: number,
  escapes: Escapes,
): ScalarNode['locate'] {
  // Most strings are on one line and have no escape, so there is nothing to align.
  if (to - from === text.length && source.text.startsWith(text, from))
    return (offset, length) => source.span(Math.min(from + offset, to), Math.min(from + offset + length, to));
  let places: CharacterOffsets | undefined;
  return (offset, length) => {
    places ??= align(source.text.slice(from, to), text, escapes);
    const start = places.starts[offset] ?? places.ends.at(-1) ?? 0;
    const end = length > 0 ? (places.ends[offset + length - 1] ?? to - from) : start;
    return source.span(from + start, from + Math.max(start, end));
  };
}

interface CharacterOffsets {
  starts: Uint32Array;
  ends: Uint32Array;
}

function align(written: string, text: string, escapes: Escapes): CharacterOffsets {
  const places = { starts: new Uint32Array(text.length), ends: new Uint32Array(text.length) };
  let [index, cursor] = [0, 0];
  const place = (start: number, end: number): void => {
    places.starts[index] = start;
    places.ends[index++] = cursor = end;
  };
  const placeSpaces = (before: number): void => {
    while (/[ \t\n]/.test(text.charAt(index))) place(cursor, Math.min(cursor + 1, before));
  };
  for (const { 0: spelling, index: start } of written.matchAll(SPELLINGS[escapes])) {
    if (ESCAPED_SPACE.test(spelling)) continue;
    placeSpaces(start);
    place(start, start + spelling.length);
    // One escape gives both halves of a character beyond the basic plane.
    if (/^\\U(?!0000)/.test(spelling)) place(start, start + spelling.length);
  }
  placeSpaces(written.length);
  return places;
}

/** Colours, cursor movements and window titles, whole or cut off by the end of the text. */
const CODES =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it looks for
  /\x1b(?:\[[0-?]{0,64}[ -/]{0,4}(?:[@-~]|$)|\][^\x07\x1b\n]{0,2048}(?:\x07|\x1b\\|\x1b?$)|[ -/]{0,4}(?:[0-~]|$))/g;

/** Text as a terminal shows it. A secret with a colour code inside, as `grep --color` makes, is whole again there. */
export interface VisibleText {
  text: string;
  /** Where the character at this offset stands in the original text. */
  original(offset: number): number;
}

/** Undefined for text that has no code. */
export function visibleText(written: string): VisibleText | undefined {
  if (!written.includes('\x1b')) return undefined;
  // For each code, where it stood in the visible text, and the length of all the codes so far.
  const [places, lengths]: [number[], number[]] = [[], [0]];
  const text = written.replace(CODES, (code, at: number) => {
    const before = lengths.at(-1) ?? 0;
    places.push(at - before);
    lengths.push(before + code.length);
    return '';
  });
  return { text, original: (offset) => offset + (lengths[places.findLastIndex((place) => place <= offset) + 1] ?? 0) };
}

// biome-ignore-all lint/suspicious/noControlCharactersInRegex: they are what this file removes

import { printable } from '../../../values/display.ts';

/** The forms of ECMA-48: a control sequence such as a colour, a string such as a window title, and any other, such as `ESC 7`. */
const ESCAPES = /\x1b(?:\[[0-?]*[ -/]*[@-~]|[\]PX^_][^\x07\x1b]*(?:\x07|\x1b\\)|[ -/]*[0-~])/g;
/** The beginning of one of them, or backspaces, whose effect is still to come. */
const OPEN_ESCAPE = /\x1b(?:\[[0-?]*[ -/]*|[\]PX^_][^\x07\x1b]*\x1b?|[ -/]*)$|\x08{1,80}$/;
const TO_FIRST_COLUMN = /\x1b\[[01]?G/g;
/** They choose a character set, and some terminals' "no colour" ends in one. */
const SHIFTS = /[\x0e\x0f]/g;

/** What a terminal would leave of a line, without its colours. */
export function plainText(line: string): string {
  const shown = line.replace(TO_FIRST_COLUMN, '\r').replace(ESCAPES, '').replace(SHIFTS, '').replace(/\r+$/, '');
  return printable(afterBackspaces(shown.slice(shown.lastIndexOf('\r') + 1)));
}

/** Parts a line that is still being written from an escape at its end that is not whole yet. */
export function splitOpenEscape(line: string): [whole: string, open: string] {
  const at = OPEN_ESCAPE.exec(line)?.index ?? line.length;
  return [line.slice(0, at), line.slice(at)];
}

/** A spinner steps back, and writes over what it wrote. */
function afterBackspaces(text: string): string {
  if (!text.includes('\b')) return text;
  const shown: string[] = [];
  let column = 0;
  for (const character of text) {
    if (character === '\b') column = Math.max(0, column - 1);
    else shown[column++] = character;
  }
  return shown.join('');
}

// Options written on one line, as in `copy: src=a dest="{{ folder }}/b c"`.
import { RunError } from '../../values/errors.ts';

/** Offsets are into the text that was split. */
export interface OptionWord {
  key: string;
  value: string;
  start: number;
  valueStart: number;
  end: number;
}

export interface OptionWords {
  words: OptionWord[];
  /** All that is no option, with its own spaces and lines. */
  freeForm?: string;
}

/** In a command, any other `a=b` is part of the command. */
const COMMAND_OPTIONS = [
  'creates',
  'removes',
  'chdir',
  'executable',
  'warn',
  'stdin',
  'stdin_add_newline',
  'strip_empty_ends',
];

const COMMANDS = ['command', 'shell', 'raw', 'script'];

const TAG_ENDS: Record<string, string> = { '{{': '}}', '{%': '%}', '{#': '#}' };

/** Throws a RunError if a quote or a tag is left open. */
export function optionWords(moduleName: string, text: string): OptionWords {
  const words: OptionWord[] = [];
  const rest: string[] = [];
  const stretches = stretchesOf(text);
  for (const [index, { start, end }] of stretches.entries()) {
    const word = text.slice(start, end);
    const equals = word.slice(1).search(/(?<!\\)=/) + 1;
    const key = word.slice(0, equals);
    const gap = text.slice(end, stretches[index + 1]?.start);
    if (equals > 0 && (!COMMANDS.includes(moduleName) || COMMAND_OPTIONS.includes(key))) {
      const value = unquoted(unescaped(word.slice(equals + 1)).trim());
      words.push({ key, value, start, valueStart: start + equals + 1, end });
    } else if (word === '\\') rest.push(gap.replace(/^ ?\n? ?/, ''));
    else rest.push((equals === 0 && word.includes('\\=') ? unescaped(word).replaceAll('\\=', '=') : word) + gap);
  }
  if (rest.length === 0) return { words };
  const freeForm = rest.join('');
  return { words, freeForm: words.at(-1)?.end === stretches.at(-1)?.end ? freeForm.replace(/ $/, '') : freeForm };
}

/** Spaces and line ends part words, except in quotes and in Jinja's tags. */
function stretchesOf(text: string): { start: number; end: number }[] {
  const stretches: { start: number; end: number }[] = [];
  const open: string[] = [];
  let quote = '';
  let start = 0;
  for (let at = 0; at <= text.length; at++) {
    const [character, pair] = [text.charAt(at), text.slice(at, at + 2)];
    const tagEnd = TAG_ENDS[pair];
    if (tagEnd || pair === open.at(-1)) {
      if (tagEnd) open.push(tagEnd);
      else open.pop();
      at++;
    } else if (/["']/.test(character) && text.charAt(at - 1) !== '\\') {
      quote = quote === '' ? character : quote === character ? '' : quote;
    } else if (/^[ \n]?$/.test(character) && quote === '' && open.length === 0) {
      if (at > start) stretches.push({ start, end: at });
      start = at + 1;
    }
  }
  if (quote === '' && open.length === 0) return stretches;
  throw new RunError(
    quote ? `a ${quote} is never closed` : `a tag is never closed with ${open.at(-1)}`,
    'close it, or give the options as a table, and a command as `cmd:`',
  );
}

const unquoted = (text: string): string => (/^(["']).*(?<!\\)\1$/s.test(text) ? text.slice(1, -1) : text);

const ESCAPE = /\\(?:(x[\da-f]{2}|u[\da-f]{4}|U00(?:0[\da-f]|10)[\da-f]{4})|([\\'"abfnrtv]))/gi;
const ESCAPED: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** With its `\n`, `\x41` and the like made characters. */
export const unescaped = (text: string): string =>
  text.replace(ESCAPE, (written, hex?: string, letter = '') => {
    if (hex) return String.fromCodePoint(Number.parseInt(hex.slice(1), 16));
    return ESCAPED[letter] ?? (/\w/.test(letter) ? written : letter);
  });

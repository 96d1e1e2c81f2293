import type { Span } from '../../../program/index.ts';

/** One word that may stand at the cursor. Completion lists them all; hover and definition take the one that is there. */
export interface Meaning {
  name: string;
  kind: 'key' | 'action' | 'variable' | 'field' | 'function' | 'value' | 'task' | 'host' | 'file' | 'folder';
  /** Its type. No meaning holds a variable's value, so none can show a secret. */
  type?: string;
  /** Its line of the manual, or where its value comes from. */
  about?: string;
  /** Where it is declared. Their files are absolute paths. */
  places?: Span[];
  /** What completion writes after it. */
  suffix?: string;
  /** It is explained but not offered: an older spelling, or a key that the table has already. */
  isHidden?: boolean;
}

export interface Vocabulary {
  /** Matches one character of such a word. */
  letter: RegExp;
  meanings: Meaning[];
  /** Gives the same for all spellings of a name. By default `-` and `_` are the same. */
  fold?(name: string): string;
}

export const LETTERS = { identifier: /\w/, name: /[\w-]/, dotted: /[\w.-]/, fileName: /[^/\n]/, any: /[^\n]/ };

export const EVERY_HOST: Meaning = { name: 'all', kind: 'host', about: 'Every host.' };

export const plainValues = (values: (string | number | boolean)[]): Meaning[] =>
  [...new Set(values.map(String))].map((name) => ({ name, kind: 'value' }));

export const startOfFile = (file: string): Span => ({ file, line: 1, column: 1, length: 0 });

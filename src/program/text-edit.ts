import type { Expr } from './expression.ts';

/** What `edit` does to a file's text. It has the fields that the step gives. */
export interface FileEdit {
  form: 'line' | 'block' | 'replace' | 'ini';
  texts: Partial<Record<EditTextName, Expr>>;
  patterns: Partial<Record<EditPatternName, EditPattern>>;
  /** In the spelling of `String.replace`, each group with two digits. A value among the parts is plain text. */
  with?: (string | Expr)[];
}

export type EditTextName = 'line' | 'block' | 'marker' | 'comment' | 'section' | 'key' | 'value';

export type EditPatternName = 'match' | 'after' | 'before' | 'replace';

/** A regex as JavaScript reads it. A value among the parts matches only its own text. */
export interface EditPattern {
  parts: (string | Expr)[];
  flags: string;
}

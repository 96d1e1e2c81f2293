import type { Expr, LocalPath } from './expression.ts';
import type { Script } from './script.ts';

export type Command =
  | { form: 'shell'; script: Script }
  /** Run without a shell. An item that is a list gives one argument an element. */
  | { form: 'list'; words: Expr[] }
  | { form: 'file'; file: LocalPath };

import type { TextRange } from '../errors.ts';

/** Jinja's expressions are nearly Python's: it adds filters, tests and `~`, and lacks comprehensions and f-strings. */
export type SourceLanguage = 'python' | 'jinja';

export interface CallArguments<Item = JinjaTree> {
  args: Item[];
  named: Map<string, Item>;
}

export interface ForClause {
  names: string[];
  over: JinjaTree;
  tests: JinjaTree[];
}

export type JinjaTree =
  | { is: 'literal'; value: string | boolean | null }
  | { is: 'number'; text: string }
  | { is: 'name'; name: string }
  | { is: 'attribute'; of: JinjaTree; name: string }
  | { is: 'index'; of: JinjaTree; key: JinjaTree }
  | { is: 'slice'; of: JinjaTree; bounds: (JinjaTree | undefined)[] }
  | ({ is: 'call'; of: JinjaTree } & CallArguments)
  | ({ is: 'filter' | 'test'; of: JinjaTree; name: string } & CallArguments)
  /** Among the arguments of a call: `*list`, or if it is named `**table`. */
  | { is: 'spread'; isNamed: boolean; of: JinjaTree }
  | { is: 'unary'; operator: string; of: JinjaTree }
  | { is: 'binary'; operator: string; left: JinjaTree; right: JinjaTree }
  | { is: 'choice'; test: JinjaTree; yes: JinjaTree; no?: JinjaTree }
  | { is: 'list' | 'tuple' | 'set'; items: JinjaTree[] }
  /** An entry with no key is `**value`. */
  | { is: 'dict'; entries: [JinjaTree | undefined, JinjaTree][] }
  | { is: 'comprehension'; into: 'list' | 'set' | 'dict'; item: JinjaTree; clauses: ForClause[] }
  | { is: 'lambda'; names: string[]; body: JinjaTree }
  | { is: 'formatted'; parts: (string | FormatField)[] }
  // The rest come from statements. `{% macro m() %}`, for one, is read as setting `m` to a `macro`.
  | { is: 'rendered'; body: JinjaPart[] }
  | { is: 'macro'; name: string; parameters: MacroParameter[]; body: JinjaPart[] }
  | { is: 'module'; template: JinjaTree; seesVariables: boolean };

export interface MacroParameter {
  name: string;
  fallback?: JinjaTree;
}

export type JinjaStatement =
  | { is: 'text'; text: string }
  | { is: 'output'; value: JinjaTree }
  /** Several names unpack the value. With `attribute`, the one name is a namespace. */
  | { is: 'set'; names: string[]; attribute?: string; value: JinjaTree }
  | { is: 'if'; test: JinjaTree; body: JinjaPart[]; otherwise: JinjaPart[] }
  | {
      is: 'for';
      names: string[];
      over: JinjaTree;
      test?: JinjaTree;
      isRecursive: boolean;
      body: JinjaPart[];
      otherwise: JinjaPart[];
    }
  | { is: 'with'; values: [string, JinjaTree][]; body: JinjaPart[] }
  | { is: 'include'; template: JinjaTree; mayBeMissing: boolean; seesVariables: boolean }
  | { is: 'extends'; template: JinjaTree }
  | { is: 'block'; name: string; isScoped: boolean; body: JinjaPart[] };

export type JinjaPart = TextRange & JinjaStatement;

export type JinjaPartOf<Is extends JinjaPart['is']> = JinjaPart & { is: Is };

/** `{value!conversion:spec}` in an f-string. */
export interface FormatField {
  value: JinjaTree;
  conversion?: string;
  spec?: JinjaTree;
}

export type JinjaTreeOf<Is extends JinjaTree['is']> = JinjaTree & { is: Is };

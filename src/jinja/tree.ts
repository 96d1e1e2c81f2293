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
  | { is: 'unary'; operator: string; of: JinjaTree }
  | { is: 'binary'; operator: string; left: JinjaTree; right: JinjaTree }
  | { is: 'choice'; test: JinjaTree; yes: JinjaTree; no?: JinjaTree }
  | { is: 'list' | 'tuple' | 'set'; items: JinjaTree[] }
  /** An entry with no key is `**value`. */
  | { is: 'dict'; entries: [JinjaTree | undefined, JinjaTree][] }
  | { is: 'comprehension'; into: 'list' | 'set' | 'dict'; item: JinjaTree; clauses: ForClause[] }
  | { is: 'lambda'; names: string[]; body: JinjaTree }
  | { is: 'formatted'; parts: (string | FormatField)[] };

/** `{value!conversion:spec}` in an f-string. */
export interface FormatField {
  value: JinjaTree;
  conversion?: string;
  spec?: JinjaTree;
}

export type JinjaTreeOf<Is extends JinjaTree['is']> = JinjaTree & { is: Is };

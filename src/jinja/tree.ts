/** Jinja's expressions are nearly Python's: it adds filters, tests and `~`, and lacks comprehensions and f-strings. */
export type Language = 'python' | 'jinja';

export interface Given<Item = Tree> {
  args: Item[];
  named: Map<string, Item>;
}

export interface Clause {
  names: string[];
  over: Tree;
  tests: Tree[];
}

export type Tree =
  | { is: 'literal'; value: string | boolean | null }
  | { is: 'number'; text: string }
  | { is: 'name'; name: string }
  | { is: 'attribute'; of: Tree; name: string }
  | { is: 'index'; of: Tree; key: Tree }
  | { is: 'slice'; of: Tree; bounds: (Tree | undefined)[] }
  | ({ is: 'call'; of: Tree } & Given)
  | ({ is: 'filter' | 'test'; of: Tree; name: string } & Given)
  | { is: 'unary'; operator: string; of: Tree }
  | { is: 'binary'; operator: string; left: Tree; right: Tree }
  | { is: 'choice'; test: Tree; yes: Tree; no?: Tree }
  | { is: 'list' | 'tuple' | 'set'; items: Tree[] }
  /** An entry with no key is `**value`. */
  | { is: 'dict'; entries: [Tree | undefined, Tree][] }
  | { is: 'comprehension'; into: 'list' | 'set' | 'dict'; item: Tree; clauses: Clause[] }
  | { is: 'lambda'; names: string[]; body: Tree }
  | { is: 'formatted'; parts: (string | Field)[] };

/** `{value!conversion:spec}` in an f-string. */
export interface Field {
  value: Tree;
  conversion?: string;
  spec?: Tree;
}

export type TreeOf<Is extends Tree['is']> = Tree & { is: Is };

import type { ts } from 'ts-morph';
import type { Span } from '../../../../program/index.ts';
import { typescript } from '../../../expressions/typescript.ts';
import { unsupported } from '../../kit/faults.ts';
import type { Scope } from '../scope.ts';
import type { Code } from '../values/code.ts';
import type { Term } from '../values/term.ts';

export interface Context {
  source: string;
  locate(offset: number, length: number): Span;
  scope: Scope;
  /** The templates in the code, by the names that stand for them. */
  holes: Map<string, Code>;
  /** The code's own variables, each replaced by its value. */
  names: Map<string, Term>;
  /** Those of the code around a function. */
  outerNames?: Map<string, Term>;
  /** How many functions are around it. */
  depth: number;
  /** How many `if`s have had to repeat the code after them. */
  branchings: number;
}

export const nameOf = (node: ts.Node): string => typescript().idText(node as ts.Identifier);

export const sourceOf = (node: ts.Node, { source }: Context): string =>
  source.slice(node.pos, node.end).replace(/^(\s|\/\/.*|\/\*[\s\S]*?\*\/)*/, '');

export function spanOf(node: ts.Node, context: Context): Span {
  const { length } = sourceOf(node, context);
  return context.locate(node.end - length, length);
}

export function beyondExpressions(node: ts.Node, context: Context): never {
  const [line = ''] = sourceOf(node, context).split('\n');
  return unsupported(
    `JavaScript \`${line.length > 40 ? `${line.slice(0, 39)}…` : line}\``,
    'keep to variables, `if`, `for`, `return` and methods such as map and filter, or run the code with node in a shell step',
    spanOf(node, context),
  );
}

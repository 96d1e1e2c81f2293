import type { ts } from 'ts-morph';
import type { Span } from '../../../../program/index.ts';
import { typescript } from '../../../expressions/typescript.ts';
import { unsupported } from '../../kit/faults.ts';
import type { GoTemplateScope } from '../scope.ts';
import type { GoTerm } from '../values/term.ts';
import type { GoValue } from '../values/value.ts';

export interface JavaScriptContext {
  source: string;
  locate(offset: number, length: number): Span;
  scope: GoTemplateScope;
  /** The templates in the code, by the names that stand for them. */
  holes: Map<string, GoValue>;
  /** The code's own variables, and the fields that it may assign to, such as `spec.size`, each replaced by its value. */
  names: Map<string, GoTerm>;
  /** Inside a function, the variables of the code around it. */
  outerNames?: Map<string, GoTerm>;
  /** How many functions are around it. */
  depth: number;
  /** How many `if`s have had to repeat the code after them. */
  branchings: number;
}

export const nameOf = (node: ts.Node): string => typescript().idText(node as ts.Identifier);

export const sourceOf = (node: ts.Node, { source }: JavaScriptContext): string =>
  source.slice(node.pos, node.end).replace(/^(\s|\/\/.*|\/\*[\s\S]*?\*\/)*/, '');

export function spanOf(node: ts.Node, context: JavaScriptContext): Span {
  const { length } = sourceOf(node, context);
  return context.locate(node.end - length, length);
}

export function refuseCode(node: ts.Node, context: JavaScriptContext): never {
  const [line = ''] = sourceOf(node, context).split('\n');
  return unsupported(
    `JavaScript \`${line.length > 40 ? `${line.slice(0, 39)}…` : line}\``,
    'keep to variables, `if`, `for`, `return` and methods such as map and filter, or run the code with node in a shell step',
    spanOf(node, context),
  );
}

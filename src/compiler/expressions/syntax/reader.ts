import type { ts } from 'ts-morph';
import type { Expr, ExprNode, Span } from '../../../program/index.ts';
import type { Message } from '../../../values/message.ts';
import { badExpression, impureExpression } from '../../diagnostics/catalogue/expressions.ts';
import { MAX_DEPTH } from '../language/vocabulary.ts';
import { typescript } from '../typescript.ts';

export interface SyntaxFault {
  message: Message;
  at: Span;
}

/** What each name that an enclosing arrow function binds stands for. */
type Parameters = ReadonlyMap<string, (at: Span) => Expr>;

const TRIVIA = /(?:\s|\/\*[\s\S]*?\*\/|\/\/.*)*/y;

export const TOO_DEEP = badExpression(
  `it is nested more than ${MAX_DEPTH} deep`,
  'give its parts names with `variables`',
);

export const offsetSpan = (offset: number, length: number): Span => ({ file: '', line: 0, column: offset, length });

/** One walk over TypeScript's tree of one expression. */
export class SyntaxReader {
  readonly faults: SyntaxFault[] = [];
  parameters: Parameters = new Map();
  #depth = 0;

  constructor(
    readonly file: ts.SourceFile,
    readonly convert: (node: ts.Node, reader: SyntaxReader) => ExprNode,
  ) {}

  read(node: ts.Node): Expr {
    if (this.#depth >= MAX_DEPTH) {
      if (!this.faults.some(({ message }) => message === TOO_DEEP)) this.refuse(node, TOO_DEEP);
      return { kind: 'literal', value: null };
    }
    this.#depth++;
    const expr = { at: this.at(node), ...this.convert(node, this) };
    this.#depth--;
    // Read as a comment, Python's `total // 8` would quietly be `total`.
    const comment = /^\s*\/\//.exec(this.file.text.slice(node.end))?.[0];
    if (comment) {
      const message = impureExpression('`//`', 'write `Math.floor(a / b)` to divide, or /* … */ for a comment');
      this.faults.push({ message, at: offsetSpan(node.end + comment.length - 3, 2) });
    }
    return expr;
  }

  /** The file starts with one parenthesis that is not the author's. */
  at(node: ts.Node): Span {
    const start = this.start(node);
    return offsetSpan(start - 1, node.end - start);
  }

  text(node: ts.Node): string {
    return this.file.text.slice(this.start(node), node.end);
  }

  /** Of an identifier or a quoted key, with its escapes read. */
  name(node: ts.Node): string {
    return is<ts.Identifier>(node, 'Identifier')
      ? typescript().idText(node)
      : ((node as ts.StringLiteral).text ?? this.text(node));
  }

  start(node: ts.Node): number {
    TRIVIA.lastIndex = node.pos;
    TRIVIA.test(this.file.text);
    return Math.min(TRIVIA.lastIndex, node.end);
  }

  /** Gives a stand-in, so that the walk can go on to find further faults. */
  refuse(node: ts.Node, message: Message): Expr {
    this.faults.push({ message, at: this.at(node) });
    return { kind: 'literal', value: null };
  }

  /** `Math.max`, but not `math.max` or a parameter's field. */
  isGlobal(node: ts.Node): node is ts.Identifier {
    return is<ts.Identifier>(node, 'Identifier') && !this.parameters.has(this.name(node));
  }
}

export const is = <Node extends ts.Node>(node: ts.Node, kind: keyof typeof ts.SyntaxKind): node is Node =>
  node.kind === typescript().SyntaxKind[kind];

/** After one `?.`, the rest of a chain is skipped too. */
export function chaining(node: ts.Node): { optional?: true } {
  const { questionDotToken, expression } = node as ts.PropertyAccessExpression;
  if (questionDotToken) return { optional: true };
  const isLink = (['PropertyAccessExpression', 'ElementAccessExpression', 'CallExpression'] as const).some((kind) =>
    is(expression, kind),
  );
  return isLink ? chaining(expression) : {};
}

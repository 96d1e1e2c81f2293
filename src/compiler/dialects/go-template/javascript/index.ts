import type { ts } from 'ts-morph';
import { type ScalarNode, spanWithin } from '../../../../files/documents/node.ts';
import { typescript } from '../../../expressions/typescript.ts';
import { unsupported } from '../../kit/faults.ts';
import { valueOfPiece } from '../document.ts';
import { type RenderedPiece, render } from '../render.ts';
import type { GoTemplateScope } from '../scope.ts';
import { type GoTerm, wholeValue } from '../values/term.ts';
import { type GoValue, MISSING } from '../values/value.ts';
import type { JavaScriptContext } from './context.ts';
import { resultOf } from './statements.ts';

type ParsedScript = ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] };

/** Fields outside the code that it may assign to, such as `spec.size`, with their values before it runs. */
export type AssignableFields = ReadonlyMap<string, GoTerm>;

/** The value of JavaScript code. Each template in it stands there as one value, and is never read as code. */
export function translateScript(
  node: ScalarNode,
  pieces: RenderedPiece[],
  scope: GoTemplateScope,
  { isTest, assignable }: { isTest?: boolean; assignable?: AssignableFields } = {},
): GoValue {
  const { statements, context } = parseScript(node, pieces, scope, assignable);
  return resultOf(statements, context, { lastIs: isTest ? 'test' : 'value' });
}

/** What one of the assignable fields holds once the code has run. */
export function fieldAfterScript(
  field: string,
  node: ScalarNode,
  scope: GoTemplateScope,
  assignable: AssignableFields,
): GoValue {
  const { statements, context } = parseScript(node, render(node, scope), scope, assignable);
  return resultOf(statements, context, {
    value: ({ names }) => wholeValue(names.get(field) ?? MISSING, { at: node.span }),
    onReturn: 'continue',
    lastIs: 'ignored',
  });
}

function parseScript(
  node: ScalarNode,
  pieces: RenderedPiece[],
  scope: GoTemplateScope,
  assignable?: AssignableFields,
): { statements: readonly ts.Statement[]; context: JavaScriptContext } {
  const holes = new Map<string, GoValue>();
  const starts: [offset: number, piece: RenderedPiece][] = [];
  let source = '';
  for (const piece of pieces) {
    starts.unshift([source.length, piece]);
    const name = `$hole${holes.size}$`;
    if (!('text' in piece)) holes.set(name, ('value' in piece && piece.data) || valueOfPiece(piece));
    source += 'text' in piece ? piece.text : name;
  }
  const locate = (offset: number, length: number): ReturnType<typeof spanWithin> => {
    const [start, piece] = starts.find(([from]) => from <= offset) ?? [];
    if (!piece) return node.span;
    return 'text' in piece
      ? spanWithin(node, piece.start + offset - (start ?? 0), length)
      : spanWithin(node, piece.start, piece.length);
  };
  const { createSourceFile, ScriptTarget } = typescript();
  const file = createSourceFile('code.js', source, ScriptTarget.Latest) as ParsedScript;
  const [error] = file.parseDiagnostics;
  if (error)
    unsupported(
      'expression with a syntax error',
      'mend it: compare with == and !=, and combine with &&, || and !',
      locate(Math.min(error.start, source.trimEnd().length - 1), 1),
    );
  const context = { source, locate, scope, holes, names: new Map(assignable), depth: 0, branchings: 0 };
  return { statements: file.statements, context };
}

import type { ts } from 'ts-morph';
import { typescript } from '../../../expressions/typescript.ts';
import { type ScalarNode, spanWithin } from '../../../read/node.ts';
import { unsupported } from '../../kit/faults.ts';
import { valueOfPiece } from '../document.ts';
import type { Piece } from '../render.ts';
import type { Scope } from '../scope.ts';
import type { Code } from '../values/code.ts';
import { resultOf } from './statements.ts';

export { truthy } from './operators.ts';

type ParsedFile = ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] };

/** The value of JavaScript code. Each template in it stands there as one value, and is never read as code. */
export function translateScript(node: ScalarNode, pieces: Piece[], scope: Scope, isTest = false): Code {
  const holes = new Map<string, Code>();
  const starts: [offset: number, piece: Piece][] = [];
  let source = '';
  for (const piece of pieces) {
    starts.unshift([source.length, piece]);
    const name = `$hole${holes.size}$`;
    if (!('text' in piece)) holes.set(name, valueOfPiece(piece));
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
  const file = createSourceFile('code.js', source, ScriptTarget.Latest) as ParsedFile;
  const [error] = file.parseDiagnostics;
  if (error)
    unsupported(
      'expression with a syntax error',
      'mend it: compare with == and !=, and combine with &&, || and !',
      locate(Math.min(error.start, source.trimEnd().length - 1), 1),
    );
  return resultOf(
    file.statements,
    { source, locate, scope, holes, names: new Map(), depth: 0, branchings: 0 },
    { lastIs: isTest ? 'test' : 'value' },
  );
}

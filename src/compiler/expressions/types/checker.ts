import type { ts } from 'ts-morph';
import type { Type } from '../../../program/index.ts';
import { BOOLEAN, INTEGER, listOf, STRING, UNKNOWN } from '../../../program/type.ts';
import { typescript } from '../typescript.ts';
import { declarations } from './declarations.ts';
import { common, NUMBER } from './types.ts';

/** What TypeScript found in one unit. */
export interface Verdict {
  /** Of each node, in order. */
  types: Type[];
  faults: Complaint[];
}

export type Complaint = { node: number } & ({ about: 'method' | 'arguments' } | { about: 'argument'; wanted: Type });

const NO_SUCH_MEMBER = [2339, 2349, 2551, 2550];
const WRONG_COUNT = [2554, 2555];
/** Deeper than this, data is checked when the program runs. */
const MAX_DEPTH = 8;

/** The same for every batch, so an editor has it parsed and bound only once. */
let declarationFile: ts.SourceFile | undefined;

/** By the name of each unit. */
export function runChecker(source: string): Map<string, Verdict> {
  const { createSourceFile, createProgram, ScriptTarget, SyntaxKind } = typescript();
  declarationFile ??= createSourceFile('/declarations.ts', declarations(), ScriptTarget.ES2022);
  const file = createSourceFile('/batch.ts', source, ScriptTarget.ES2022);
  const files = [declarationFile, file];
  const options = { noLib: true, types: [], strict: false, noEmit: true, target: ScriptTarget.ES2022 };
  const program = createProgram(
    files.map(({ fileName }) => fileName),
    options,
    hostOf(files),
  );
  const problems = program.getSemanticDiagnostics(file).toSorted((a, b) => (b.start ?? 0) - (a.start ?? 0));
  const checker = program.getTypeChecker();
  const typeOf = translator(checker);
  const hasBody = (node: ts.Node): node is ts.FunctionDeclaration =>
    node.kind === SyntaxKind.FunctionDeclaration && !!(node as ts.FunctionDeclaration).body;
  const verdictOn = (unit: ts.Node): Verdict => {
    const nodes = markedNodes(unit);
    const faults: Complaint[] = [];
    while ((problems.at(-1)?.start ?? unit.end) < unit.end) {
      const { start = 0, length = 0, code } = problems.pop() as ts.Diagnostic;
      const node = nodes.findLastIndex(
        (marked) => source.indexOf('(', marked.pos) < start && start + length < marked.end,
      );
      const marked = nodes[node];
      if (!marked) continue;
      if (NO_SUCH_MEMBER.includes(code)) faults.push({ node, about: 'method' });
      else if (WRONG_COUNT.includes(code)) faults.push({ node, about: 'arguments' });
      else faults.push({ node, about: 'argument', wanted: typeOf(checker.getContextualType(marked)) });
    }
    return { types: nodes.map((node) => typeOf(checker.getTypeAtLocation(node))), faults };
  };
  return new Map(file.statements.filter(hasBody).map((unit) => [`${unit.name?.text}`, verdictOn(unit)]));
}

const hostOf = (files: ts.SourceFile[]): ts.CompilerHost => ({
  getSourceFile: (name) => files.find((file) => file.fileName === name),
  fileExists: () => false,
  readFile: () => undefined,
  writeFile: () => undefined,
  getDefaultLibFileName: () => '',
  getCurrentDirectory: () => '/',
  getCanonicalFileName: (name) => name,
  useCaseSensitiveFileNames: () => true,
  getNewLine: () => '\n',
});

function markedNodes(node: ts.Node, found: ts.Expression[] = []): ts.Expression[] {
  const { forEachChild, SyntaxKind } = typescript();
  if (node.kind === SyntaxKind.ParenthesizedExpression) found.push(node as ts.Expression);
  forEachChild(node, (child) => void markedNodes(child, found));
  return found;
}

function translator(checker: ts.TypeChecker): (type: ts.Type | undefined) => Type {
  const { TypeFlags } = typescript();
  const known = new Map<ts.Type, Type>();
  const translate = (type: ts.Type, depth: number): Type => {
    const inner = (part: ts.Type): Type => (depth < MAX_DEPTH ? translate(part, depth + 1) : UNKNOWN);
    if (type.flags & TypeFlags.StringLike) return STRING;
    if (type.flags & TypeFlags.NumberLike) return NUMBER;
    if (type.flags & TypeFlags.BooleanLike) return BOOLEAN;
    if (type.flags & TypeFlags.Intersection) return INTEGER;
    if (type.flags & TypeFlags.Union) return common((type as ts.UnionType).types.map(inner));
    if (!(type.flags & TypeFlags.Object)) return UNKNOWN;
    const parts = (): readonly ts.Type[] => checker.getTypeArguments(type as ts.TypeReference);
    if (checker.isArrayType(type) || checker.isTupleType(type)) return listOf(common(parts().map(inner)));
    if (!checker.getPropertyOfType(type, 'fields')) return UNKNOWN;
    const [written, rest] = type.aliasSymbol?.escapedName === 'AnyTable' ? [] : parts();
    const fields = (written ? checker.getPropertiesOfType(written) : []).map((field) => [
      `${field.escapedName}`.slice(1),
      inner(checker.getTypeOfSymbol(field)),
    ]);
    const isOpen = rest && !(rest.flags & TypeFlags.Never);
    return { is: 'table', fields: Object.fromEntries(fields), ...(isOpen && { rest: inner(rest) }) };
  };
  return (type) => {
    if (type && !known.has(type)) known.set(type, translate(type, 0));
    return (type && known.get(type)) ?? UNKNOWN;
  };
}

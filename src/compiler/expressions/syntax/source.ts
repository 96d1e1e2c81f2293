import type { ts } from 'ts-morph';
import type { Expr } from '../../../program/index.ts';
import { badExpression } from '../../diagnostics/catalogue/expressions.ts';
import { typescript } from '../typescript.ts';
import { convert } from './convert.ts';
import { offsetSpan, type SyntaxFault, SyntaxReader, TOO_DEEP } from './reader.ts';

/** Habits from other languages, by the text at which TypeScript gives up. */
const HABITS: [RegExp, string][] = [
  [/^(and|or|not)\b/, 'write `&&`, `||` and `!` for and, or and not'],
  [/^(if|else)\b/, 'write a choice as `condition ? this : that`'],
  [/^is +(not +)?(changed|failed|succe|skipped)/, 'test `steps.NAME.changed`, or `steps.NAME.status === "failed"`'],
  [/^default\b/, 'write a fallback as `value ?? "other"`'],
  [/^is\b/, 'write `x !== null` to test that a value is set'],
  [/^-?(eq|ne|lt|le|gt|ge)\b/, 'compare with `===`, `!==`, `<`, `<=`, `>` and `>=`'],
  [/^0\d/, 'write a mode as text, "0644", and an octal number as 0o644'],
];

/** Places in the result are offsets into `source`, held in `column`. */
export function parseTypeScript(source: string): { expr?: Expr; faults: SyntaxFault[] } {
  const refuse = (offset: number, length: number, fault: string, help?: string): { faults: SyntaxFault[] } => ({
    faults: [{ message: badExpression(fault, help), at: offsetSpan(offset, length) }],
  });
  const last = source.trimEnd().length - 1;
  if (last < 0) return refuse(0, 1, 'it is empty', 'write a value between the braces, or \\${{ to keep them as text');
  const file = parseFile(source);
  if (!file) return { faults: [{ message: TOO_DEEP, at: offsetSpan(0, source.length) }] };
  const [error] = file.parseDiagnostics;
  if (error) {
    const offset = Math.max(0, error.start - 1);
    if (error.code === UNCLOSED_TEXT) return refuse(last, 1, 'a quote is never closed', 'add the closing quote');
    if (offset > last) return refuse(last, 1, 'it stops too early', 'add the missing value or closing bracket');
    const rest = source.slice(offset);
    const token = /^(\w+|[^\w\s]{1,3}?(?=[\w\s"'(]|$)|.)/su.exec(rest)?.[0] ?? '';
    return refuse(offset, token.length, `\`${token}\` is not expected here`, habitHelp(source, offset));
  }
  const whole = (file.statements[0] as ts.ExpressionStatement).expression;
  if (whole.kind !== typescript().SyntaxKind.ParenthesizedExpression || whole.end !== file.text.length) {
    return refuse(0, source.length, 'its parentheses do not match');
  }
  const reader = new SyntaxReader(file, convert);
  return { expr: reader.read(whole), faults: reader.faults };
}

const UNCLOSED_TEXT = 1002;

type ParsedFile = ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] };

function parseFile(source: string): ParsedFile | undefined {
  const { createSourceFile, ScriptTarget } = typescript();
  try {
    return createSourceFile('expression.ts', `(${source}\n)`, ScriptTarget.Latest) as ParsedFile;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function habitHelp(source: string, offset: number): string | undefined {
  const [before, rest] = [source.slice(0, offset), source.slice(offset)];
  if (/^\s*\{\{/.test(source)) return 'leave out the {{ }}: this is an expression already';
  if (/\w-$/.test(before)) return 'in an expression, a `-` in a name is written `_`';
  const previous = /\S*\s*$/.exec(before)?.[0] ?? '';
  return HABITS.find(([pattern]) => pattern.test(rest) || pattern.test(previous))?.[1];
}

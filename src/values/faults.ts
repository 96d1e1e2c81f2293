import type { Expr } from '../program/index.ts';
import { describe } from './describe.ts';
import { RunError } from './errors.ts';
import { isTable, type Value } from './value.ts';

/** What a message is about: words, or an expression, which is spelled out only if something fails. */
export type Subject = string | Expr;

export const isMissing = (value: unknown): value is null | undefined => value === undefined || value === null;

export function fail(subject: Subject, fault: string, help?: string): never {
  throw new RunError(`${typeof subject === 'string' ? subject : `\`${describe(subject)}\``} ${fault}`, help);
}

export function misfit(subject: Subject, wanted: string, value: Value, help?: string): never {
  if (isMissing(value)) fail(subject, 'has no value', 'if it may be missing, give it a fallback with `??`');
  fail(subject, `must be ${wanted}, but it is ${sketch(value)}`, help);
}

/** Text is shown whole and unescaped or not at all, since a secret that was cut or escaped could not be masked. */
export function sketch(value: Value): string {
  if (Array.isArray(value)) return 'a list';
  if (isTable(value)) return 'a table';
  if (typeof value !== 'string') return `${value}`;
  return /^\P{Cc}{0,80}$/u.test(value) ? `the text "${value}"` : `a text of ${value.length} characters`;
}

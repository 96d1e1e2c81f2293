import type { Expr, HostDefinition, Program, Span, Step } from '../program/index.ts';
import { traitsOf } from '../program/traits.ts';
import { allExpressions, isGenerator } from '../program/walk.ts';

/** The default host, then the named ones. */
export const allHosts = ({ server, hosts }: Program): HostDefinition[] => (server ? [server, ...hosts] : hosts);

export const variablesRead = (part: object): string[] =>
  allExpressions(part).flatMap((expr) => (expr.kind === 'variable' ? [expr.name] : []));

export const isNull = (expr: Expr): boolean => expr.kind === 'literal' && expr.value === null;

/** The variables that a step sets itself. */
export function namesSetBy({ body, capture, extract = [] }: Step): { name: string; at?: Span; secret?: boolean }[] {
  return [...(traitsOf(body).setsVariables ?? []), ...(capture ? [capture] : []), ...extract];
}

/** Functions that look at the machine, or need a part of the runtime that is loaded only for a run. */
const RUN_TIME_FUNCTIONS =
  /^(env|sha256|abspath|realpath|exists|readFile|inventory|allot|(Python|Jinja)\..*|(parse|to)(Yaml|Toml))$/;

export const needsTheRun = (expr: Expr): boolean =>
  isGenerator(expr) || (expr.kind === 'call' && RUN_TIME_FUNCTIONS.test(expr.name));

import type { Binding, Expr, ExprOf, Input, Program } from '../../../program/index.ts';
import { withLets } from '../../../program/lets.ts';
import { RunError } from '../../../values/errors.ts';
import { isSecretEnv } from '../../../values/secrets/names.ts';
import { forEachCombination } from '../combinations.ts';
import { fold } from '../fold.ts';
import { rootScope } from '../scopes.ts';
import { declarationsOf, loginsOf } from './declarations.ts';
import { heldSecrets } from './inventory.ts';

export const LOGIN_FIELDS = ['password', 'sudoPassword', 'passphrase'] as const;

export type LoginField = (typeof LOGIN_FIELDS)[number];

/** A secret that is written in the program. */
export interface WrittenSecret {
  /** The node that holds it. */
  expr: Expr;
  text: string;
  use: { as: LoginField; host?: string } | { as: 'env' | 'value'; name: string; host?: string };
  /** The variable whose definition holds it. */
  variable?: string;
  /** The input whose default holds it. */
  input?: Input;
}

/** A name such as `DB_PASSWORD_FILE` says where a secret is. */
const NAMES_A_PLACE = /_(FILE|PATH|DIR)$/i;

export function findWrittenSecrets(program: Program): WrittenSecret[] {
  const { variables, env, inputs } = declarationsOf(program);
  const written = tracer(program, variables.flat(), inputs);
  const logins = loginsOf(program).flatMap((login) => [
    ...LOGIN_FIELDS.flatMap((field) => written(login[field], { as: field, host: login.name })),
    ...written(login.privateKey?.path, { as: 'value', name: 'private_key' }).filter(({ text }) =>
      text.includes('PRIVATE KEY'),
    ),
  ]);
  const secretInputs = inputs
    .filter(({ secret }) => secret)
    .flatMap(({ name }) => written({ kind: 'variable', name }, { as: 'value', name }));
  const secretEnv = env
    .filter(({ name }) => !NAMES_A_PLACE.test(name))
    .flatMap(({ name, value }) =>
      written(value, { as: 'env', name }).filter(({ text }) => isSecretEnv(name, text, program.secretEnv)),
    );
  const ofInventories = heldSecrets(program).flatMap(({ host, path, expr }) =>
    written(expr, { as: 'value', name: path.join('_'), host: host.name }),
  );
  return [...logins, ...secretInputs, ...secretEnv, ...ofInventories];
}

type TracedText = Omit<WrittenSecret, 'use'>;

/** Follows a value back, through variables and fallbacks, to the text that was written for it. */
function tracer(
  program: Program,
  bindings: Binding[],
  inputs: Input[],
): (expr: Expr | undefined, use: WrittenSecret['use']) => WrittenSecret[] {
  const root = rootScope(program);
  const traced = new Map<string, TracedText[]>();
  const follow = (variable: string): TracedText[] => {
    if (!traced.has(variable)) {
      traced.set(variable, []);
      const bound = bindings.filter(({ name }) => name === variable).flatMap(({ value }) => trace(value));
      const defaults = inputs
        .filter(({ name }) => name === variable)
        .flatMap((input) => trace(input.default).map((found) => (found.variable ? found : { input, ...found })));
      traced.set(
        variable,
        [...bound, ...defaults].map((found) => ({ variable, ...found })),
      );
    }
    return traced.get(variable) ?? [];
  };
  const tracedLets = new Map<Expr, TracedText[]>();
  const trace = (expr: Expr | undefined, lets: ExprOf<'let'>[] = []): TracedText[] => {
    if (!expr) return [];
    const traceAll = (...parts: (Expr | undefined)[]): TracedText[] => [
      ...new Set(parts.flatMap((part) => trace(part, lets))),
    ];
    if (expr.kind === 'variable') return follow(expr.name);
    if (expr.kind === 'let') return trace(expr.body, [...lets, expr]);
    if (expr.kind === 'parameter') {
      const index = lets.findLastIndex(({ name }) => name === expr.name);
      const value = lets[index]?.value;
      if (value && !tracedLets.has(value)) tracedLets.set(value, trace(value, lets.slice(0, index)));
      return (value && tracedLets.get(value)) ?? [];
    }
    if (expr.kind === 'conditional') return traceAll(expr.yes, expr.no);
    if (expr.kind === 'binary' && /^(\?\?|\|\|)$/.test(expr.operator)) return traceAll(expr.left, expr.right);
    if (expr.kind === 'text' && expr.parts.length === 1) return traceAll(expr.parts[0]);
    if (expr.kind === 'call' && /^(optional|trim|String)$/.test(expr.name)) return traceAll(expr.args[0]);
    const text = constantText(withLets(expr, lets));
    return text ? [{ expr, text }] : [];
  };
  const constantText = (expr: Expr): string | undefined => {
    try {
      const values = forEachCombination((combination) => [fold(expr, root, combination)]);
      if (!values.every((value) => Array.isArray(value))) return undefined;
      const [value] = values.flat(1);
      if (value === undefined || value === null || typeof value === 'boolean') return undefined;
      return /^\[object/.test(String(value)) ? JSON.stringify(value) : String(value);
    } catch (error) {
      if (error instanceof RunError) return undefined;
      throw error;
    }
  };
  // Every host of an inventory may read one variable that every host defines: once is enough.
  const seen = new Set<string>();
  return (expr, use) => {
    if (expr?.kind === 'variable') {
      const key = JSON.stringify([expr.name, use.as, 'name' in use && use.name]);
      if (seen.has(key)) return [];
      seen.add(key);
    }
    return trace(expr).map((found) => ({ ...found, use }));
  };
}

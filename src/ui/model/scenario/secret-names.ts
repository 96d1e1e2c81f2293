import { declarationsOf, loginsOf } from '../../../compiler/payload/secrets/declarations.ts';
import { LOGIN_FIELDS } from '../../../compiler/payload/secrets/find.ts';
import type { Expr, Input, Program } from '../../../program/index.ts';
import { isSecretEnvName } from '../../../values/secrets/names.ts';
import { holdsSecret, isSecretName } from '../../../values/secrets/secret-name.ts';

/** The variables that a view must not show or store: those declared or named as secrets, and what a secret is made of. */
export function secretNames(program: Program): Set<string> {
  const { variables, inputs, env } = declarationsOf(program);
  const definitions = [...variables.flat(), ...inputs.map(({ name, default: value }) => ({ name, value }))];
  const secretEnv = env.filter(({ name }) => isSecretEnvName(name, program.secretEnv));
  const passwords = loginsOf(program).flatMap((login) => LOGIN_FIELDS.flatMap((field) => login[field] ?? []));
  const offered = inputs.filter(hasChoices).map(({ name }) => name);
  const names = new Set([
    ...inputs.filter(({ secret }) => secret).map(({ name }) => name),
    ...inputs.filter(isNamedAsSecret).map(({ name }) => name),
    ...variables.flat().flatMap(({ name }) => (isSecretName(name) && !offered.includes(name) ? name : [])),
    ...[...passwords, ...secretEnv.map(({ value }) => value)].flatMap(sourceVariables),
  ]);
  for (const name of names)
    for (const { value } of definitions.filter((definition) => definition.name === name))
      for (const read of sourceVariables(value)) names.add(read);
  return names;
}

const hasChoices = ({ choices, items }: Input): boolean => (choices ?? items?.choices) !== undefined;

/** `secret_name` with choices only picks a secret, and the numbers `password_length` and `max_tokens` are settings. */
function isNamedAsSecret(input: Input): boolean {
  const { name, type } = input;
  if (hasChoices(input) || type === 'boolean' || type === 'path') return false;
  if (type === 'integer' || type === 'number') return holdsSecret(name) && isSecretName(name);
  return holdsSecret(name) || (type === 'string' && isSecretName(name));
}

/** The variables whose text ends up in this value. One that only chooses a secret, as in `passwords[stage]`, is none. */
function sourceVariables(expr: Expr | undefined): string[] {
  if (expr?.kind === 'variable') return [expr.name];
  if (expr?.kind === 'filled') return sourceVariables(expr.value);
  if (expr?.kind === 'member' || expr?.kind === 'method') return sourceVariables(expr.object);
  if (expr?.kind === 'conditional') return [expr.yes, expr.no].flatMap(sourceVariables);
  if (expr?.kind === 'let') return [expr.value, expr.body].flatMap(sourceVariables);
  if (expr?.kind === 'binary') return [expr.left, expr.right].flatMap(sourceVariables);
  if (expr?.kind === 'call') return /^(env|readFile)$/.test(expr.name) ? [] : sourceVariables(expr.args[0]);
  const holes = expr?.kind === 'text' ? expr.parts.filter(({ kind }) => kind !== 'literal') : [];
  return holes.length === 1 ? sourceVariables(holes[0]) : [];
}

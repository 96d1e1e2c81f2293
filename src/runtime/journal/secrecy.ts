import type { Binding, Expr, Input, Program } from '../../program/index.ts';
import { allExpressions, stepsIn } from '../../program/walk.ts';
import { isSecretEnvName } from '../../values/secrets/names.ts';
import { derivedNames, flowsOf, namesIn, SECRET, WHOLE_ENV } from './flows.ts';

/** Gives the test for names whose value may be made from a secret, by an expression or by a command, or from `foundSecret`. */
export function secretTest(program: Program, foundSecret: string[] = []): (name: string) => boolean {
  const isSecretEnv = (name: string): boolean => name[0] === '$' && isSecretEnvName(name.slice(1), program.secretEnv);
  const flows = flowsOf(program);
  const secretEnv = [...new Set(flows.flatMap(([, sources]) => sources))].filter(isSecretEnv);
  const ofPasswords = namesIn(passwordsOf(program)).filter((name) => !name.startsWith('scc.'));
  const ofInventories = holdersOfInventorySecrets(program);
  const secret = derivedNames(flows)([
    SECRET,
    WHOLE_ENV,
    ...secretEnv,
    ...ofPasswords,
    ...ofInventories,
    ...foundSecret,
    '$SCC_PASSPHRASE',
  ]);
  return (name) => secret.has(name) || isSecretEnv(name);
}

function holdersOfInventorySecrets({ hosts, inventory }: Program): string[] {
  if (!inventory?.secrets) return [];
  const written = (expr: Expr): string => JSON.stringify({ ...expr, at: undefined });
  const secrets = new Set(inventory.secrets.map(written));
  const holdsOne = ({ value }: Binding): boolean => allExpressions([value]).some((part) => secrets.has(written(part)));
  return hosts.flatMap(({ variables }) => variables.filter(holdsOne).map(({ name }) => name));
}

const passwordsOf = ({ credentials, server, hosts }: Program): Expr[] =>
  [credentials, server ?? {}, ...hosts].flatMap(({ password, passphrase, sudoPassword }: Program['credentials']) =>
    [password, passphrase, sudoPassword].flatMap((expr) => expr ?? []),
  );

/** The expressions that are secrets themselves: passwords, and the defaults of secret inputs. */
export function secretExpressions(program: Program): Expr[] {
  const bodies = [...program.entries, ...stepsIn(...program.entries)].map(({ body }) => body);
  const inputs = bodies.flatMap((body): Input[] => {
    if (body.action === 'prompt') return [body.input];
    return body.action === 'sequence' ? body.inputs : [];
  });
  const defaults = [...program.inputs, ...inputs].flatMap((input) => (input.secret && input.default) || []);
  return [...passwordsOf(program), ...defaults];
}

import type { Expr, Input, Program } from '../../program/index.ts';
import { stepsIn } from '../../program/walk.ts';
import { isSecretEnvName } from '../../values/secrets/names.ts';
import { derivedNames, flowsOf, namesIn, SECRET, WHOLE_ENV } from './flows.ts';

/** Gives the test for names whose value may be made from a secret, by an expression or by a command. */
export function secretTest(program: Program): (name: string) => boolean {
  const isSecretEnv = (name: string): boolean => name[0] === '$' && isSecretEnvName(name.slice(1), program.secretEnv);
  const flows = flowsOf(program);
  const secretEnv = [...new Set(flows.flatMap(([, sources]) => sources))].filter(isSecretEnv);
  const ofPasswords = namesIn(passwordsOf(program)).filter((name) => !name.startsWith('scc.'));
  const secret = derivedNames(flows)([SECRET, WHOLE_ENV, ...secretEnv, ...ofPasswords]);
  return (name) => secret.has(name) || isSecretEnv(name);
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

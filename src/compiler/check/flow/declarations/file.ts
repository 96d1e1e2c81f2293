import { readAll } from '../expressions/read.ts';
import type { FlowPlace } from '../state/place.ts';
import type { ValueFacts } from '../state/scope.ts';
import { inputFacts, readBinding } from './bindings.ts';
import { defineAll, inputDefinition, type ValueDefinition } from './define.ts';

/** Declares the file's own values, and checks all else that sees only them. */
export function checkFileDeclarations(root: FlowPlace): void {
  const { inputs, variables, env, credentials, server, hosts, envFiles, embed, lock, providers } =
    root.analysis.program;
  const passwords = [credentials, server, ...hosts].flatMap((one) => [
    one?.password,
    one?.passphrase,
    one?.sudoPassword,
  ]);
  // `"{name}"` is text with one part, and `"${{ name }}"` the variable itself.
  const wholes = passwords.map((value) =>
    value?.kind === 'text' && value.parts.length === 1 ? value.parts[0] : value,
  );
  const passwordNames = new Set(wholes.map((value) => value?.kind === 'variable' && value.name));
  const secretIfPassword = (name: string, facts: ValueFacts): ValueFacts =>
    passwordNames.has(name) ? { ...facts, secret: true } : facts;
  const username = server?.username ?? credentials.username;
  defineAll(
    [
      // The built-in, unless one of those below takes its name. It is checked with the hosts.
      { name: 'username', at: username?.at, value: username, check: () => undefined },
      ...inputs.map((input) => inputDefinition(input, () => secretIfPassword(input.name, inputFacts(input, root)))),
      ...variables.map(
        (binding): ValueDefinition => ({
          ...binding,
          as: 'variable',
          check: () => secretIfPassword(binding.name, readBinding(binding, root)),
        }),
      ),
      ...env.map((binding) => ({ ...binding, name: `env.${binding.name}`, check: () => readBinding(binding, root) })),
    ],
    root,
  );
  readAll(root, envFiles, embed, lock);
  for (const provider of providers) {
    if (provider.type === 'slurm') readAll(root, provider.settings);
    else {
      readAll(root, provider.checkout);
      readAll({ ...root, isInHostDefinition: true }, provider.checkin);
    }
  }
}

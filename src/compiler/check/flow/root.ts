import { readAll } from './expressions/read.ts';
import { inputContent, readBinding } from './names/bind.ts';
import { type Definition, define, inputDefinition } from './names/define.ts';
import type { Content } from './names/scope.ts';
import type { Place } from './place.ts';

/** Declares the file's own values, and checks all else that sees only them. */
export function declareRoot(root: Place): void {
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
  const mark = (name: string, content: Content): Content =>
    passwordNames.has(name) ? { ...content, secret: true } : content;
  const username = server?.username ?? credentials.username;
  define([
    // The built-in, unless one of those below takes its name. It is checked with the hosts.
    { name: 'username', at: username?.at, value: username, check: () => undefined },
    ...inputs.map((input) => inputDefinition(input, () => mark(input.name, inputContent(input, root)))),
    ...variables.map(
      (binding): Definition => ({
        ...binding,
        as: 'variable',
        check: () => mark(binding.name, readBinding(binding, root)),
      }),
    ),
    ...env.map((binding) => ({ ...binding, name: `env.${binding.name}`, check: () => readBinding(binding, root) })),
  ], root);
  readAll(root, envFiles, embed, lock);
  for (const provider of providers) {
    if (provider.type === 'slurm') readAll(root, provider.settings);
    else {
      readAll(root, provider.checkout);
      readAll({ ...root, defining: true }, provider.checkin);
    }
  }
}

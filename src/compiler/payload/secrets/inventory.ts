import { tableAt } from '../../../files/documents/build.ts';
import {
  eachOnce,
  fieldNamed,
  identityOf,
  keyText,
  secretFacts,
  secretsIn,
  vaultSecretsIn,
} from '../../../inventory/secrets.ts';
import type { Inventory } from '../../../inventory/types.ts';
import type { Binding, Expr, HostDefinition, Program } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { holdsSecret } from '../../../values/secrets/secret-name.ts';
import { variablesRead } from '../../program-queries.ts';

/** Lists the secrets that inventories give hosts as variables, at any depth, for a run to mask and a bundle to leave out. */
export function markInventorySecrets(program: Program, inventory: Inventory): void {
  const { hosts, secretVariables } = inventory;
  const madeFromSecrets = new Set([...secretVariables].map(canonicalName));
  const secretsOf = (host: HostDefinition): Expr[] => {
    const written = tableAt(hosts, host.name, 'variables')?.keys.keys() ?? [];
    const given = new Set([...written].map(canonicalName));
    return host.variables
      .filter(({ name }) => given.has(name))
      .flatMap(({ name, value }) => {
        if (!madeFromSecrets.has(name)) return secretsIn(value, holdsSecret(name) ? name : undefined);
        // The secret is somewhere in what is written out, even if the run fills in the rest.
        return (value.kind === 'text' ? value.parts : [value]).flatMap((part) =>
          part.kind === 'literal' || part === value ? secretsIn(part, name) : [],
        );
      });
  };
  const fromVault = ({ name: host, variables }: HostDefinition): Expr[] =>
    variables.flatMap(({ name, value }) => vaultSecretsIn(value, fieldNamed(tableAt(hosts, host, 'variables'), name)));
  const held = [
    ...program.hosts.flatMap(secretsOf),
    ...(inventory.vaultSettings ? program.hosts.flatMap(fromVault) : []),
  ];
  const facts = secretFacts(held, inventory);
  if (facts.secrets || facts.vault) program.inventory = { ...program.inventory, ...facts };
}

/** A place where a host's variable holds one of the program's inventory secrets. */
export interface HeldSecret {
  host: HostDefinition;
  binding: Binding;
  /** The variable's name, and the keys that lead to the secret. */
  path: string[];
  expr: Expr;
}

export function heldSecrets({ hosts, inventory }: Program): HeldSecret[] {
  const known = new Set(inventory?.secrets?.map(identityOf));
  if (known.size === 0) return [];
  const search = (expr: Expr, path: string[]): Pick<HeldSecret, 'path' | 'expr'>[] => {
    if (expr.kind === 'list') return expr.items.flatMap((item, index) => search(item, [...path, `${index}`]));
    if (expr.kind === 'table') return expr.entries.flatMap(({ key, value }) => search(value, [...path, keyText(key)]));
    if (known.has(identityOf(expr))) return [{ path, expr }];
    return expr.kind === 'text' ? expr.parts.flatMap((part) => search(part, path)) : [];
  };
  return hosts.flatMap((host) =>
    host.variables.flatMap((binding) =>
      search(binding.value, [binding.name]).map((held) => ({ host, binding, ...held })),
    ),
  );
}

/** Takes out the variables that hold a secret and that nothing reads, so that a bundle does not ask for them. */
export function dropUnreadSecrets(program: Program): void {
  const held = heldSecrets(program);
  if (!program.inventory || held.length === 0) return;
  const read = new Set(variablesRead(program));
  for (const { host, binding } of held)
    if (!read.has(binding.name)) host.variables = host.variables.filter((other) => other !== binding);
  const kept = held.filter(({ binding }) => read.has(binding.name));
  program.inventory.secrets = eachOnce(kept.map(({ expr }) => expr));
}

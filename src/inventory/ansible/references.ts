import { makeScalar, makeTable, makeVerbatim, setField, tableAt } from '../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode } from '../../files/documents/node.ts';
import { INVENTORY_LIMITS } from '../limits.ts';
import { type DeferredPiece, type DeferredText, isDeferred, type ScenarioFacts } from '../types.ts';
import type { AnsibleInventory, AnsibleVariables, HostOrGroup } from './model.ts';

/** Why a value cannot be had. */
export class UnusableValue {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

export interface ReferenceScope {
  inventory: AnsibleInventory;
  host: HostOrGroup;
  variables: AnsibleVariables;
  scenario: ScenarioFacts;
}

const JINJA = /\{[{%#]/;
const REFERENCE =
  /\{\{\s*([A-Za-z_][\w.]*|lookup\(\s*["'](?:ansible\.builtin\.)?env["']\s*,\s*["']\w+["']\s*\))\s*\}\}/;
/** Text counts against the inventory's limit as one value for this many characters. */
const CHARACTERS_A_VALUE = 16;

/**
 * Fills in each `{{ name }}` that the inventory sets. Text that also refers to the scenario or the environment becomes
 * a `DeferredText`, and all other text is verbatim. `used` gains the inventory's variables that went into the value, and
 * `chain` holds those that are being filled in.
 */
export function fillReferences(node: Node, scope: ReferenceScope, used: Set<string>, chain: string[]): Node {
  scope.inventory.count(1, node.span);
  if (node.kind === 'list')
    return { ...node, items: node.items.map((item) => fillReferences(item, scope, used, chain)) };
  if (node.kind === 'table') {
    const table = makeTable(node.span);
    for (const entry of entriesOf(node))
      setField(table, entry.key, fillReferences(entry.node, scope, used, chain), entry.keySpan);
    return table;
  }
  if (node.tag === '!vault') throw new UnusableValue('it is encrypted with Ansible Vault');
  if (node.tag === '!unsafe' || !JINJA.test(node.text)) {
    node.verbatim = true;
    return node;
  }
  const parts = node.text.split(REFERENCE).flatMap((part, index) => {
    if (index % 2 === 1) return [follow(part, node, scope, used, chain)];
    if (JINJA.test(part)) throw new UnusableValue('it has Jinja other than {{ name }}');
    return part === '' ? [] : [makeVerbatim(part, node.span)];
  });
  return parts.length === 1 && parts[0] ? parts[0] : join(parts, node, scope);
}

function follow(reference: string, from: ScalarNode, scope: ReferenceScope, used: Set<string>, chain: string[]): Node {
  const fromEnvironment = /(\w+)["']\s*\)$/.exec(reference)?.[1];
  if (fromEnvironment) return deferred(`{{ ${reference} }}`, [{ environment: fromEnvironment }], from);
  const [name = '', ...path] = reference.split('.');
  const entry = scope.variables.get(name);
  if (!entry) return fromOutside(reference, from, scope);
  if (chain.includes(name)) throw new UnusableValue(`\`${name}\` refers to itself`);
  if (chain.length >= INVENTORY_LIMITS.depth) throw new UnusableValue('its chain of references is too long');
  used.add(name);
  const whole = fillReferences(entry.node, scope, used, [...chain, name]);
  const part = path.reduce<Node | undefined>((at, key) => tableAt(at)?.fields[key], whole);
  if (!part) throw new UnusableValue(`there is no \`${reference}\``);
  return part;
}

/** A name that the inventory does not set: one of Ansible's own, or a variable of the scenario. */
function fromOutside(reference: string, from: ScalarNode, { host, scenario }: ReferenceScope): ScalarNode {
  if (reference === 'inventory_hostname' || reference === 'ansible_host') return makeVerbatim(host.name, from.span);
  if (reference === 'inventory_hostname_short') return makeVerbatim(host.name.split('.')[0] ?? '', from.span);
  if (scenario.declares(reference.split('.')[0] ?? ''))
    return deferred(`{{ ${reference} }}`, [{ variable: reference }], from);
  throw new UnusableValue(`neither the inventory nor the scenario sets \`${reference}\``);
}

function join(parts: Node[], whole: ScalarNode, { inventory }: ReferenceScope): ScalarNode {
  const scalars = parts.filter((part) => part.kind === 'scalar');
  if (scalars.length < parts.length) throw new UnusableValue('it puts a list or a table into text');
  for (const { text } of scalars) inventory.count(text.length / CHARACTERS_A_VALUE, whole.span);
  const text = scalars.map((part) => part.text).join('');
  if (scalars.every((part) => part.verbatim)) return makeVerbatim(text, whole.span);
  return deferred(
    text,
    scalars.flatMap((part) => (isDeferred(part) ? part.pieces : [part.text])),
    whole,
  );
}

const deferred = (text: string, pieces: DeferredPiece[], { span }: ScalarNode): DeferredText => ({
  ...makeScalar(text, span),
  pieces,
});

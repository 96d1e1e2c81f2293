import { makeScalar, makeTable, makeVerbatim, setField, tableAt } from '../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode, scalarsIn } from '../../files/documents/node.ts';
import { JinjaError } from '../../jinja/errors.ts';
import { shortName } from '../../jinja/filters/index.ts';
import { ANSIBLE_TAGS } from '../../jinja/syntax/settings.ts';
import { parseTemplate } from '../../jinja/syntax/template.ts';
import type { JinjaPart, JinjaTree } from '../../jinja/syntax/tree.ts';
import { written } from '../../jinja/syntax/written.ts';
import type { JinjaValue } from '../../jinja/values/value.ts';
import { RunError } from '../../values/errors.ts';
import { Vault } from '../../vault/vault.ts';
import { INVENTORY_LIMITS } from '../limits.ts';
import { type DeferredPiece, type DeferredText, isDeferred, type ScenarioFacts } from '../types.ts';
import { computedValue, jinjaValueOf } from './computed.ts';
import type { AnsibleInventory, AnsibleVariables, HostOrGroup } from './model.ts';
import { holdsVaultValue, markFromVault, openedValue } from './vault-values.ts';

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
  scenario?: ScenarioFacts;
}

const JINJA = /\{[{%#]/;
/** Ansible gives these a value, so they must not pass for undefined. */
const ANSIBLE_OWN =
  /^(ansible_\w+|hostvars|groups|group_names|vars|omit|play_hosts|(playbook|inventory)_(dir|file)|lookup|query|q|now)$/;
/** Text counts against the inventory's limit as one value for this many characters. */
const CHARACTERS_A_VALUE = 16;

/**
 * Fills in the Jinja of a value. Text that refers to the scenario or the environment becomes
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
  if (node.tag !== '!vault' && (node.tag === '!unsafe' || !JINJA.test(node.text))) {
    node.verbatim = true;
    return node;
  }
  try {
    if (node.tag === '!vault') return openedValue(node, scope.inventory.vault ?? new Vault());
    const sources: Node[] = [];
    const value = filled(node, scope, (reference) => {
      const source = follow(reference, node, scope, used, chain);
      sources.push(source);
      return source;
    });
    if (!sources.includes(value) && [node, ...sources].some(holdsVaultValue)) markFromVault(value);
    return value;
  } catch (error) {
    // The reason may quote the text, as when a password has braces in it.
    const mayQuote = node.tag !== '!vault' && (error instanceof JinjaError || error instanceof UnusableValue);
    if (mayQuote && node.isFromVault) throw new UnusableValue('its Jinja, in a Vault file, fails');
    if (!(error instanceof JinjaError || error instanceof RunError)) throw error;
    throw new UnusableValue(error instanceof JinjaError ? error.sentence : error.message);
  }
}

function filled(node: ScalarNode, scope: ReferenceScope, resolve: (reference: string) => Node): Node {
  const parts = parseTemplate(node.text, ANSIBLE_TAGS);
  if (!parts.every(isTextOrReference))
    return computedValue(parts, (name) => knownValue(name, scope, resolve), node.span);
  const pieces = parts.map((part) => {
    if (part.is !== 'output') return makeVerbatim(part.is === 'text' ? part.text : '', node.span);
    const environment = environmentNameIn(part.value);
    const text = node.text.slice(part.start, part.start + part.length);
    return environment ? deferred(text, [{ environment }], node) : resolve(written(part.value));
  });
  return pieces.length === 1 && pieces[0] ? pieces[0] : join(pieces, node, scope);
}

const isPath = (tree: JinjaTree): boolean => tree.is === 'name' || (tree.is === 'attribute' && isPath(tree.of));

const isTextOrReference = (part: JinjaPart): boolean =>
  part.is === 'text' || (part.is === 'output' && (isPath(part.value) || environmentNameIn(part.value) !== undefined));

/** The name in `lookup('env', 'NAME')`. */
function environmentNameIn(tree: JinjaTree): string | undefined {
  if (tree.is !== 'call' || written(tree.of) !== 'lookup' || tree.named.size > 0) return undefined;
  const [plugin = '', name = '', other] = tree.args.map((arg) => (arg.is === 'literal' ? `${arg.value}` : ''));
  return shortName(plugin) === 'env' && /^\w+$/.test(name) && other === undefined ? name : undefined;
}

/** The value of a name in a computation, which is done while the inventory is read. Nothing if it is undefined. */
function knownValue(name: string, scope: ReferenceScope, resolve: (reference: string) => Node): JinjaValue | undefined {
  const isSet = scope.variables.has(name) || name.startsWith('inventory_hostname') || scope.scenario?.declares(name);
  if (!isSet && !ANSIBLE_OWN.test(name)) return undefined;
  const node = resolve(name);
  if (scalarsIn(node).some(isDeferred))
    throw new UnusableValue(`it computes with \`${name}\`, which only the run knows`);
  return jinjaValueOf(node);
}

function follow(reference: string, from: ScalarNode, scope: ReferenceScope, used: Set<string>, chain: string[]): Node {
  const [name = '', ...path] = reference.split('.');
  const entry = scope.variables.get(name);
  if (!entry) return fromOutside(reference, from, scope);
  if (chain.includes(name)) throw new UnusableValue(`\`${name}\` refers to itself`);
  if (chain.length >= INVENTORY_LIMITS.depth) throw new UnusableValue('its chain of references is too long');
  used.add(name);
  scope.inventory.referred.add(name);
  const whole = fillReferences(entry.node, scope, used, [...chain, name]);
  const part = path.reduce<Node | undefined>((at, key) => tableAt(at)?.fields[key], whole);
  if (!part) throw new UnusableValue(`there is no \`${reference}\``);
  return part;
}

/** A name that the inventory does not set: one of Ansible's own, or a variable of the scenario. */
function fromOutside(reference: string, from: ScalarNode, { host, scenario }: ReferenceScope): ScalarNode {
  if (reference === 'inventory_hostname' || reference === 'ansible_host') return makeVerbatim(host.name, from.span);
  if (reference === 'inventory_hostname_short') return makeVerbatim(host.name.split('.')[0] ?? '', from.span);
  if (!scenario) throw new UnusableValue(`the inventory does not set ${reference}`);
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

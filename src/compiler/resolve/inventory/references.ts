import { canonicalName } from '../../../program/name.ts';
import { LIMITS } from '../../limits.ts';
import { makeScalar, makeTable, makeVerbatim, setField, tableAt } from '../../read/build.ts';
import { entriesOf, type Node, type ScalarNode } from '../../read/node.ts';
import type { AnsibleInventory, Member, Variables } from './model.ts';

/** Why a value cannot be had. */
export class Untranslatable {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

export interface HostScope {
  inventory: AnsibleInventory;
  host: Member;
  variables: Variables;
  /** The scenario's own variables, which a reference can also name. */
  declared: Set<string>;
}

const JINJA = /\{[{%#]/;
const REFERENCE =
  /\{\{\s*([A-Za-z_][\w.]*|lookup\(\s*["'](?:ansible\.builtin\.)?env["']\s*,\s*["']\w+["']\s*\))\s*\}\}/;
/** Text counts against the inventory's limit as one value for this many characters. */
const CHARACTERS_A_VALUE = 16;

/**
 * An Ansible value as ours. A `{{ name }}` of the inventory is filled in, and one of the scenario or the environment
 * becomes a template; all other text is verbatim. `used` gains the inventory's variables that went into it.
 */
export function translate(node: Node, scope: HostScope, used: Set<string>, chain: string[]): Node {
  scope.inventory.spend(1, node.span);
  if (node.kind === 'list') return { ...node, items: node.items.map((item) => translate(item, scope, used, chain)) };
  if (node.kind === 'table') {
    const table = makeTable(node.span);
    for (const entry of entriesOf(node))
      setField(table, entry.key, translate(entry.node, scope, used, chain), entry.keySpan);
    return table;
  }
  if (node.tag === '!vault') throw new Untranslatable('it is encrypted with Ansible Vault');
  if (node.tag === '!unsafe' || !JINJA.test(node.text)) {
    node.verbatim = true;
    return node;
  }
  const parts = node.text.split(REFERENCE).flatMap((part, index) => {
    if (index % 2 === 1) return [follow(part, node, scope, used, chain)];
    if (JINJA.test(part)) throw new Untranslatable('it has Jinja other than {{ name }}');
    return part === '' ? [] : [makeVerbatim(part, node.span)];
  });
  return parts.length === 1 && parts[0] ? parts[0] : join(parts, node, scope);
}

function follow(reference: string, from: ScalarNode, scope: HostScope, used: Set<string>, chain: string[]): Node {
  const fromEnvironment = /(\w+)["']\s*\)$/.exec(reference)?.[1];
  if (fromEnvironment) return makeScalar(`{env:${fromEnvironment}}`, from.span);
  const [name = '', ...path] = reference.split('.');
  const entry = scope.variables.get(name);
  if (!entry) return builtIn(reference, from, scope);
  if (chain.includes(name)) throw new Untranslatable(`\`${name}\` refers to itself`);
  if (chain.length >= LIMITS.inheritanceDepth) throw new Untranslatable('its chain of references is too long');
  used.add(name);
  const whole = translate(entry.node, scope, used, [...chain, name]);
  const part = path.reduce<Node | undefined>((at, key) => tableAt(at)?.fields[key], whole);
  if (!part) throw new Untranslatable(`there is no \`${reference}\``);
  return part;
}

function builtIn(reference: string, from: ScalarNode, { host, declared }: HostScope): ScalarNode {
  if (reference === 'inventory_hostname' || reference === 'ansible_host') return makeVerbatim(host.name, from.span);
  if (reference === 'inventory_hostname_short') return makeVerbatim(host.name.split('.')[0] ?? '', from.span);
  if (declared.has(canonicalName(reference.split('.')[0] ?? ''))) return makeScalar(`\${{ ${reference} }}`, from.span);
  throw new Untranslatable(`neither the inventory nor the scenario sets \`${reference}\``);
}

function join(parts: Node[], whole: ScalarNode, { inventory }: HostScope): ScalarNode {
  const scalars = parts.filter((part) => part.kind === 'scalar');
  if (scalars.length < parts.length) throw new Untranslatable('it puts a list or a table into text');
  for (const { text } of scalars) inventory.spend(text.length / CHARACTERS_A_VALUE, whole.span);
  if (scalars.every((part) => part.verbatim)) return makeVerbatim(scalars.map(({ text }) => text).join(''), whole.span);
  return makeScalar(scalars.map((part) => (part.verbatim ? asTemplate(part.text) : part.text)).join(''), whole.span);
}

/** Characters that a template would read, or that change the placeholder after them, go in as string literals. */
const asTemplate = (text: string): string =>
  text.replace(/[{}\\]|[$%@^]$/g, (character) => `\${{ "\\x${character.charCodeAt(0).toString(16)}" }}`);

import { tableAt } from '../../../files/documents/build.ts';
import {
  entriesOf,
  type Node,
  type ScalarNode,
  scalarsIn,
  scalarsWithin,
  type TableNode,
} from '../../../files/documents/node.ts';
import { canonicalName } from '../../../program/name.ts';
import { Masker } from '../../../values/secrets/masker.ts';
import { isSecretEnv } from '../../../values/secrets/names.ts';
import { isSecretName } from '../../../values/secrets/secret-name.ts';
import { hideSecrets } from '../../diagnostics/secrets.ts';

const PLACEHOLDER = /\{(?:\w+:)*([\w-]+)\}|\$\{\{\s*(.*?)\s*\}\}/g;
/** The fields of a secret input that hold its value. */
const VALUE_FIELDS = ['default', 'choices'];
/** Shorter secrets are hidden where they are declared, and not searched for in other text. */
export const SHORTEST_SOUGHT = 4;

/** Gives what to show for each scalar of a document: its text, with literal secrets as `***`. */
export function secretHider(document: TableNode): (scalar: ScalarNode) => string {
  const [hidden, masker] = [secretScalars(document), new Masker()];
  for (const { text } of hidden) if (text.length >= SHORTEST_SOUGHT) masker.add(text);
  return (scalar) => (hidden.has(scalar) ? '***' : masker.mask(scalar.text).split('\n').map(hideSecrets).join('\n'));
}

/** The secrets that are written in a document. */
export function secretScalars(document: TableNode): Set<ScalarNode> {
  const [hidden, names] = [new Set<ScalarNode>(), new Set<string>()];
  const globs = scalarsIn(document.fields.secret_env).map(({ text }) => text);

  function hide(node: Node | undefined): void {
    if (node?.kind === 'list') node.items.forEach(hide);
    else if (node?.kind === 'table') Object.values(node.fields).forEach(hide);
    else if (node && node.value !== null && typeof node.value !== 'boolean') {
      // In `password = "{pw}"` the secret is the value of `pw`, and the template itself may be shown.
      const template = node.verbatim ? '' : node.text;
      for (const match of template.matchAll(PLACEHOLDER)) names.add(canonicalName(match[1] ?? match[2] ?? ''));
      if (!node.verbatim && /^(?:Bearer |Basic )?$/.test(template.replace(PLACEHOLDER, ''))) return;
      hidden.add(node);
    }
  }

  function search(node: Node, within: string): void {
    if (node.kind === 'list') for (const item of node.items) search(item, within);
    if (node.kind !== 'table') return;
    for (const field of VALUE_FIELDS) secretsDeclared(node, node.fields[field]).forEach(hide);
    for (const { key, node: value } of entriesOf(node)) {
      const holdsValues = ['defined', 'variables', 'set', 'with', 'env'].includes(within);
      const isNamed = isSecretName(key) || (holdsValues && names.has(canonicalName(key)));
      if (within === 'required' || within === 'inputs') {
        if (isNamed || names.has(canonicalName(key)))
          for (const field of VALUE_FIELDS) hide(tableAt(value)?.fields[field]);
      } else if (isNamed && (holdsValues || value.kind === 'scalar')) hide(value);
      else if (holdsValues && value.kind === 'scalar' && isSecretEnv(key, value.text, globs)) hide(value);
      search(value, key);
    }
  }

  for (const scalar of scalarsWithin(document)) if (scalar.isFromVault) hidden.add(scalar);
  // Hiding one value can show that another name is secret, so search until no new name turns up.
  for (let known = -1; known < names.size; ) {
    known = names.size;
    search(document, '');
  }
  return hidden;
}

/** The parts of a value that an input's declaration calls secret. */
function secretsDeclared(declaration: TableNode | undefined, value: Node | undefined): Node[] {
  if (!declaration || !value) return [];
  const { secret } = declaration.fields;
  if (secret?.kind === 'scalar' && secret.value === true) return [value];
  const [items, properties] = [tableAt(declaration, 'items'), tableAt(declaration, 'properties')];
  if (value.kind === 'list') return value.items.flatMap((item) => secretsDeclared(items, item));
  if (value.kind === 'table')
    return entriesOf(value).flatMap(({ key, node }) => secretsDeclared(tableAt(properties, key), node));
  // A list or an object that is written as text cannot be taken apart here.
  const inner = [items, ...entriesOf(properties).map(({ node }) => tableAt(node))];
  return inner.some((part) => secretsDeclared(part, value).length > 0) ? [value] : [];
}

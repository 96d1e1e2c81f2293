import type { ScalarNode } from '../../../files/documents/node.ts';
import { type Draft, type DraftTable, template } from './native.ts';
import { placeholder } from './template.ts';

/**
 * Reads a secret that the tool's file spells out from an input, which is added to `inputs`. As that input's default it is
 * masked, and left out of bundles. The name gets a number if it holds another secret already.
 */
export function asSecretInput(wantedName: string, secret: ScalarNode, inputs: Map<string, DraftTable>): Draft {
  const isFree = (name: string): boolean =>
    !inputs.has(name) || (inputs.get(name)?.default as ScalarNode | undefined)?.text === secret.text;
  let name = wantedName;
  for (let number = 2; !isFree(name); number++) name = `${wantedName}_${number}`;
  inputs.set(name, { secret: true, default: secret });
  return template(placeholder(name));
}

import type { ScalarNode } from '../../files/documents/node.ts';
import type { Binding, Expr } from '../../program/index.ts';
import type { Product } from '../../program/product.ts';
import { badValue } from '../diagnostics/catalogue/steps.ts';
import type { ScenarioNode } from '../schema/nodes.ts';
import type { Place } from './context.ts';
import { lowerText } from './values.ts';

/** Only what templates/host/records/versions.sh can put in order. */
const VERSION = /^v?\d+(\.\d+)*(-[\dA-Za-z][\dA-Za-z.-]*)?(\+[\dA-Za-z.-]+)?$/;

/** It names a folder on each host, where an unusual byte takes three characters. */
const LONGEST_NAME = 80;

export function lowerProduct(
  { fields: { product } }: ScenarioNode,
  defined: Binding[],
  place: Place,
): Product | undefined {
  const name = product?.fields.name && lowerName(product.fields.name, defined, place);
  const version = product?.fields.version && lowerVersion(product.fields.version, defined, place);
  return name && version ? { name, version } : undefined;
}

function lowerName(node: ScalarNode, defined: Binding[], place: Place): string | undefined {
  const name = knownText(node, 'name', defined, place);
  if (name === undefined || (/^\S(.*\S)?$/.test(name) && Buffer.byteLength(name) <= LONGEST_NAME)) return name;
  const help = `write one line of 1 to ${LONGEST_NAME} bytes, with no space at either end`;
  return place.lowering.report(badValue("this cannot be a product's name", help), node.span);
}

function lowerVersion(node: ScalarNode, defined: Binding[], place: Place): string | undefined {
  const version = knownText(node, 'version', defined, place);
  if (version === undefined || VERSION.test(version)) return version;
  const help = 'write numbers with dots between, such as 1.10.0, 2.0-rc1 for a pre-release, or 1.4+build7';
  return place.lowering.report(badValue(`\`${version}\` cannot be put in order with other versions`, help), node.span);
}

function knownText(node: ScalarNode, field: string, defined: Binding[], place: Place): string | undefined {
  const { lowering } = place;
  const textOf = (expr: Expr, unread: Binding[]): string | undefined => {
    if (expr.kind === 'literal') return expr.spelling ?? String(expr.value);
    if (expr.kind === 'text') {
      const parts = expr.parts.map((part) => textOf(part, unread));
      return parts.includes(undefined) ? undefined : parts.join('');
    }
    const binding = expr.kind === 'variable' && unread.find(({ name }) => name === expr.name);
    if (!binding) return undefined;
    lowering.spliced.push(binding.name);
    return textOf(
      binding.value,
      unread.filter((other) => other !== binding),
    );
  };
  const help = 'write it out, or use a defined variable, which `scc build --var` can replace';
  const unknown = badValue(`a product's ${field} must be known when compiling`, help);
  return textOf(lowerText(node, place), defined) ?? lowering.report(unknown, node.span);
}

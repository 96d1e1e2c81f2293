import { entriesOf, itemsOf, type ListNode, type ScalarNode } from '../../files/documents/node.ts';
import type { Expr } from '../../program/index.ts';
import { splitSelector } from '../../program/selector.ts';
import { constantOf } from '../../values/constants.ts';
import { LimitError } from '../../values/errors.ts';
import { selectHostsInTime } from '../../values/regex-time.ts';
import type { HostNode } from '../schema/nodes.ts';
import { standInsFor } from '../stand-ins.ts';
import { canonicalKeys } from './bindings.ts';
import type { Lowering, Place } from './context.ts';
import { lowerText, lowerTyped } from './values.ts';

export function lowerSelector(node: ScalarNode | ListNode<ScalarNode>, place: Place): Expr {
  if (node.kind === 'list')
    return { kind: 'list', items: node.items.map((item) => lowerTyped(item, place, 'words')), at: node.span };
  return typeof node.value === 'string' ? lowerTyped(node, place, 'words') : lowerText(node, place);
}

/** The variables of the hosts that a selector may pick. */
export function hostVariablesFor(selector: Expr | undefined, lowering: Lowering): Set<string> {
  const key = selector ? JSON.stringify(constantOf(selector) ?? 'all') : '';
  const variables = lowering.hostVariables.get(key) ?? findHostVariables(selector, lowering);
  lowering.hostVariables.set(key, variables);
  return variables;
}

function findHostVariables(selector: Expr | undefined, { document, options }: Lowering): Set<string> {
  const describe = (name: string, { fields }: HostNode) => ({
    name,
    tags: itemsOf(fields.tags).map(({ text }) => text),
    names: canonicalKeys(fields.variables),
  });
  const server = document.fields.server && describe('server', document.fields.server);
  const groups = entriesOf(document.fields.site);
  const standIns = standInsFor(groups.map(({ key }) => key)).map(({ name, tags }) => ({
    name,
    tags,
    names: groups.flatMap(({ key, node }) =>
      key === 'all' || tags.includes(key) ? canonicalKeys(node.fields.variables) : [],
    ),
  }));
  const named = selector
    ? [...entriesOf(document.fields.hosts).map(({ key, node }) => describe(key, node)), ...standIns]
    : [];
  const patterns = [(selector && constantOf(selector)) ?? 'all']
    .flat()
    .flatMap((pattern) => splitSelector(String(pattern)));
  try {
    return new Set(
      selectHostsInTime(patterns, { named, server, emptyGroups: options.emptyGroups }).hosts.flatMap(
        ({ names }) => names,
      ),
    );
  } catch (error) {
    // Flow analysis reports a bad or slow /regex/.
    if (error instanceof SyntaxError || error instanceof LimitError) return new Set();
    throw error;
  }
}

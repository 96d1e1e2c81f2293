import { pastLimit } from '../../files/documents/messages.ts';
import { entriesOf, type TableEntry } from '../../files/documents/node.ts';
import type { Input, Site, SiteGroup, Span } from '../../program/index.ts';
import { inventoryTemplate } from '../../usage/inventory-template.ts';
import { constantOf, exprOfValue } from '../../values/constants.ts';
import { convertInput } from '../../values/input.ts';
import { badContract } from '../diagnostics/catalogue/site.ts';
import { badName, conflictingKeys, idleOption } from '../diagnostics/catalogue/steps.ts';
import type { SiteGroupNode } from '../schema/nodes.ts';
import { canonicalKeys, namedEntries } from './bindings.ts';
import type { Place } from './context.ts';
import { lowerInput } from './inputs.ts';
import { ShadowingNames } from './names.ts';
import { checkNow } from './values.ts';

const MOST_GROUPS = 64;
const GROUP_NAME = /^[A-Za-z_][\w-]*$/;

export function lowerSite(scenarioName: string, file: Place): Site | undefined {
  const { lowering } = file;
  const { fields, keys } = lowering.document;
  if (!fields.site) return undefined;
  if (fields.hosts) {
    const help = 'with `site`, every host comes from -i: remove `hosts` and `inventory`';
    lowering.report(
      conflictingKeys('site', lowering.options.emptyGroups ? 'inventory' : 'hosts', help),
      keys.get('hosts') ?? fields.hosts.span,
    );
  }
  if (fields.site.keys.size === 0 && !fields.site.damaged)
    lowering.report(badContract('the site has no group', 'for hosts of any group, declare `all`'), fields.site.span);
  if (fields.site.keys.size > MOST_GROUPS) {
    lowering.isTooLarge = true;
    return lowering.report(
      pastLimit('the site', MOST_GROUPS, 'groups', 'tell hosts apart by variables'),
      fields.site.span,
    );
  }
  const entries = entriesOf(fields.site).sort((a, b) => Number(b.key === 'all') - Number(a.key === 'all'));
  const names = entries.flatMap(({ node }) => canonicalKeys(node.fields.variables));
  const place = { ...file, variables: new ShadowingNames(names, file.variables) };
  const groups = entries.map((entry) => lowerGroup(entry, place));
  refuseDisagreements(groups, place);
  return { groups, template: inventoryTemplate(scenarioName, groups) };
}

function lowerGroup({ key: name, keySpan: at, node }: TableEntry<SiteGroupNode>, place: Place): SiteGroup {
  const { lowering } = place;
  const { description, variables, ...bounds } = node.fields;
  if (!GROUP_NAME.test(name)) lowering.report(badName('a group', name, 'letters, digits, _ and -'), at);
  const [min, max] = [Number(bounds.min?.value ?? 1), bounds.max && Number(bounds.max.value)];
  if (min < 0 || (max !== undefined && max < Math.max(min, 1))) {
    const help = '`min` is 0 or more, and `max` is at least 1 and at least `min`';
    lowering.report(badContract(`no number of hosts suits the group \`${name}\``, help), at);
  }
  const inputs = namedEntries(variables, place).map(({ key, keySpan, node }) => {
    for (const [option, optionAt] of node.keys)
      if (INPUTS_ONLY.includes(option))
        lowering.report(idleOption(option, 'an input under `variables.required`'), optionAt);
    return siteVariable(lowerInput(key, keySpan, node, place), keySpan, place);
  });
  return { name, description: description?.text, min, max, variables: inputs, at };
}

/** These are about asking for a value, and a site's come from its inventory alone. */
const INPUTS_ONLY = ['command', 'read_only', 'file_picker'];

/** Leaves a run nothing to check in a default. */
function siteVariable(input: Input, at: Span, place: Place): Input {
  const { name, written, secret, optional, choices, pattern, min, max } = input;
  const refuse = (problem: string, help: string): Input =>
    place.lowering.report(badContract(`\`${written}\` ${problem}`, help), at) ?? input;
  if (name.startsWith('ansible_'))
    return refuse('is a setting of the connection to an inventory', 'choose another name');
  if (!input.default)
    return optional && place.lowering.fileNames.has(name)
      ? refuse(
          'is optional, and also a variable of the scenario',
          `to fall back on that, give it the default "{${written}}"`,
        )
      : input;
  const constant = constantOf(input.default);
  if (constant === undefined)
    return [choices, pattern, min, max].some((limit) => limit !== undefined)
      ? refuse('has limits, which a computed default could break', 'write the default out, or remove the limits')
      : input;
  if (secret)
    return refuse(
      'is secret, so a bundle cannot carry its default',
      'remove the default, or make it from a secret input',
    );
  const defaultAt = input.default.at ?? at;
  const value = checkNow(() => convertInput(input, constant), defaultAt, place);
  return { ...input, default: place.lowering.expect(exprOfValue(value, defaultAt), 'any') };
}

/** A host that is in two groups has one value for a name. */
function refuseDisagreements(groups: SiteGroup[], { lowering }: Place): void {
  const first = new Map<string, { group: string; form: string }>();
  for (const { name: group, variables } of groups) {
    for (const input of variables) {
      const form = JSON.stringify(input, ['type', 'items', 'secret']);
      const earlier = first.get(input.name);
      if (!earlier) first.set(input.name, { group, form });
      else if (earlier.form !== form && input.at) {
        const message = `\`${input.written}\` has another \`type\` or \`secret\` in the group \`${earlier.group}\``;
        lowering.report(
          badContract(message, 'a host may be in both groups, so make them agree or rename one'),
          input.at,
        );
      }
    }
  }
}

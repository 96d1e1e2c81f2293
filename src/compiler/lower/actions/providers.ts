import { entriesOf, type ScalarNode } from '../../../files/documents/node.ts';
import type { CheckinAction, CheckoutAction } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { nearest } from '../../../values/nearest.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import { nonEmpty } from '../bindings.ts';
import type { Place } from '../context.ts';
import { checkEnvName } from '../env.ts';
import { lowerSelector } from '../selectors.ts';
import { lowerTyped } from '../values.ts';
import { type ActionNode, reportMissing } from './fields.ts';

export function lowerCheckout(node: ActionNode<'checkout'>, place: Place): CheckoutAction | undefined {
  const { provider, keep } = node.fields;
  if (!provider) return reportMissing('checkout', ['provider'], node, place);
  const given = entriesOf(node.fields.with).map(({ key, keySpan, node }) => {
    checkEnvName(key, keySpan, place);
    return { name: key, value: lowerTyped(node, place, 'any'), at: keySpan };
  });
  return {
    action: 'checkout',
    provider: providerName(provider, place),
    with: nonEmpty(given),
    keep: keep && keep.value === true,
  };
}

export function lowerCheckin(node: ActionNode<'checkin'>, place: Place): CheckinAction | undefined {
  const { provider, hosts } = node.fields;
  if (!provider) return reportMissing('checkin', ['provider'], node, place);
  return { action: 'checkin', provider: providerName(provider, place), hosts: hosts && lowerSelector(hosts, place) };
}

function providerName({ text, span }: ScalarNode, { lowering }: Place): string {
  const known = [...(lowering.document.fields.providers?.keys.keys() ?? [])];
  const found = known.find((name) => canonicalName(name) === canonicalName(text));
  if (!found && !lowering.options.incomplete)
    lowering.report(messages.unknownReference('provider', text, nearest(text, known), known), span);
  return found ?? text;
}

import type { ExprOf, Site } from '../../../../program/index.ts';
import { barePattern, splitSelector } from '../../../../program/selector.ts';
import type { Message } from '../../../../values/message.ts';
import { nearest } from '../../../../values/nearest.ts';
import { notAGroup } from '../../../diagnostics/catalogue/site.ts';
import { HOST_LIST } from '../names/origins.ts';
import { type FlowPlace, spanOf } from '../state/place.ts';

/**
 * A glob, a regex or another spelling could match a host or a group that only the inventory has, and that the steps were
 * not checked for. So a pattern names the site's groups exactly.
 */
export function faultInSitePattern(
  pattern: string,
  site: Site,
  { analysis: { program } }: FlowPlace,
): Message | undefined {
  const groups = [...new Set([...site.groups.map(({ name }) => name), 'all'])];
  const known = [...groups, ...program.providers.map(({ name }) => name)];
  const parts = /^[!&]?[~/]/.test(pattern) ? [pattern] : pattern.split(':');
  const stray = parts.map((part) => barePattern(part.trim())).find((part) => !known.includes(part));
  return stray === undefined ? undefined : notAGroup(stray, nearest(stray, known), groups);
}

/** With a site, `inventory()` has a type, and a misspelt group is an error where it would be an empty list. */
export function checkInventoryCall(call: ExprOf<'call'>, place: FlowPlace): void {
  const { program, reads, diagnostics, options } = place.analysis;
  const { site, providers } = program;
  // A provider's hosts may have any tag, and further fields.
  if (!site || providers.length > 0) return;
  reads.set(call, { origins: [HOST_LIST], maybeUnset: false });
  const [selector] = call.args;
  if (selector?.kind !== 'literal' || options.incomplete) return;
  for (const pattern of splitSelector(String(selector.value))) {
    const fault = faultInSitePattern(pattern, site, place);
    if (fault) diagnostics.report(fault, spanOf(selector, place));
  }
}

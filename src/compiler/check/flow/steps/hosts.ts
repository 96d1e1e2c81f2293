import type { Expr } from '../../../../program/index.ts';
import { barePattern, type Selection, selectHosts, splitSelector } from '../../../../program/selector.ts';
import type { Message } from '../../../../values/message.ts';
import { nearest } from '../../../../values/nearest.ts';
import * as messages from '../../../diagnostics/catalogue/flow.ts';
import { fatalPastLimit } from '../../../past-limit.ts';
import { regexFault } from '../../../regex-fault.ts';
import { identityOf } from '../expressions/identity.ts';
import { literalOf, read } from '../expressions/read.ts';
import { faultInSitePattern } from '../expressions/site-hosts.ts';
import type { Formula } from '../paths/logic.ts';
import type { FleetMember } from '../state/fleet.ts';
import { type FlowPlace, spanOf } from '../state/place.ts';

/** Checks a selector, and gives the place of any one host that it selects. */
export function enterHosts(selector: Expr, place: FlowPlace): FlowPlace {
  const { paths, fleet, unknowns } = place.analysis;
  const depth = place.host ? place.host.depth + 1 : 0;
  const findings = read(selector, place);
  const literal = literalOf(selector, findings);
  const members = membersAt(place);
  const chosen = (key: string, hosts: FleetMember[]): Formula => {
    const set = new Set(hosts);
    return fleet.oneOf(depth, `select ${hosts.length} ${key}`, (member) => set.has(member));
  };
  const someOf = (hosts: FleetMember[], key: string): Formula =>
    paths.logic.and(unknowns.answer(`selects ${depth} ${key}`), chosen(key, hosts));

  const identity = identityOf(literal ?? selector, place, findings);
  const known = literal && select(selector, literal, members, place);
  const all = members.length === 0 && fleet.server ? [fleet.server] : members;
  // What `&` leaves of a provider's hosts depends on tags that only the run knows.
  const isOpen = !known || known.unmatched.some((pattern) => pattern.startsWith('&'));
  let selected = isOpen ? someOf(all, identity) : chosen(identity, known.hosts);
  if (known?.unmatched.some((pattern) => !pattern.startsWith('!'))) {
    selected = paths.logic.or(
      selected,
      someOf(
        members.filter(({ provided }) => provided),
        `provided ${identity}`,
      ),
    );
  }
  const at = spanOf(selector, place);
  return {
    ...(all.length > 0 ? paths.narrow(place, selected, { cause: 'hosts', at }) : place),
    scope: place.scope.forHost(fleet.variables(depth)),
    host: {
      outer: place.host,
      depth,
      isComputed: !known,
      fromProvider: fleet.provided(depth),
      commonConditions: place.host?.commonConditions ?? place.when,
      at,
    },
  };
}

/** Checks the selector of `delegate`. How many hosts a site or a provider gives is known only in the run. */
export function checkDelegate(selector: Expr, place: FlowPlace): void {
  const { program, diagnostics, options } = place.analysis;
  const literal = literalOf(selector, read(selector, place));
  const members = membersAt(place);
  const known = literal && select(selector, literal, members, place);
  if (!known || program.site || members.some(({ provided }) => provided) || options.incomplete) return;
  if (known.hosts.length !== 1)
    diagnostics.report(messages.notOneDelegate(known.hosts.length), spanOf(selector, place));
}

function membersAt({ analysis: { fleet }, run }: FlowPlace): FleetMember[] {
  return [...fleet.named, ...fleet.providers.filter(({ name }) => run?.checkedOut.has(name))];
}

/** Undefined after a fault. Patterns that stay unmatched may be names or tags of a provider's hosts. */
function select(
  selector: Expr,
  literal: Expr,
  members: FleetMember[],
  place: FlowPlace,
): Selection<FleetMember> | undefined {
  const { fleet, diagnostics, options, program } = place.analysis;
  const written = patternsIn(literal);
  const refuse = (message: Message, pattern?: string): undefined => {
    const item = selector.kind === 'list' ? written.find(({ text }) => text === pattern)?.item : undefined;
    if (!options.incomplete && !place.run?.unreached)
      diagnostics.report(message, spanOf(item?.at ? item : selector, place));
  };
  const faultIn = (pattern: string): Message | undefined => {
    if (program.site) return faultInSitePattern(pattern, program.site, place);
    const reason = patternFault(pattern);
    return reason === undefined ? undefined : messages.badSelectorRegex(pattern, reason);
  };
  const broken = written.flatMap(({ text }) => {
    const fault = faultIn(text);
    return fault ? [{ text, fault }] : [];
  });
  for (const { text, fault } of broken) refuse(fault, text);
  if (broken.length > 0) return undefined;

  const patterns = written.map(({ text }) => text);
  const selection = fatalPastLimit(spanOf(selector, place), () => fleet.select(patterns, members));
  const faults = selection.unmatched.map((pattern) => ({ pattern, fault: unmatched(pattern, members, place) }));
  for (const { pattern, fault } of faults) if (fault) refuse(fault, pattern);
  if (faults.some(({ fault }) => fault)) return undefined;
  const isEmptyOnPurpose = selection.isEmptyOnPurpose || (written.length === 0 && literal.kind === 'list');
  return isEmptyOnPurpose || selection.hosts.length + faults.length > 0 ? selection : refuse(messages.emptySelection());
}

function unmatched(pattern: string, members: FleetMember[], { analysis: { fleet } }: FlowPlace): Message | undefined {
  const bare = barePattern(pattern);
  const providers = fleet.providers.map(({ name }) => name);
  if (providers.includes(bare)) return pattern === bare ? messages.notCheckedOut(bare) : undefined;
  if (members.some(({ provided }) => provided) && !nearest(bare, providers)) return undefined;
  const labels = [
    ...new Set([...fleet.named.flatMap(({ tags }) => tags), ...providers, ...fleet.named.map(({ name }) => name)]),
  ];
  return messages.noHostMatches(bare, labels.length > 0 ? nearest(bare, [...labels, 'all']) : undefined, labels);
}

function patternsIn(item: Expr): { text: string; item: Expr }[] {
  if (item.kind === 'list') return item.items.flatMap(patternsIn);
  return item.kind === 'literal'
    ? splitSelector(item.spelling ?? String(item.value)).map((text) => ({ text, item }))
    : [];
}

/** With a host to try it on, since a regex that is too large is refused only when it is first run. */
const patternFault = (pattern: string): string | undefined =>
  regexFault(() => selectHosts([pattern], { named: [{ name: '', tags: [] }] }));

import type { OutsideRead } from '../../../jinja/reads.ts';
import { builders } from '../../../program/builders.ts';
import { BUILTIN_NAMES } from '../../../program/expression.ts';
import type { Expr, Span } from '../../../program/index.ts';
import { append } from '../../append.ts';
import { neverDefined } from '../../diagnostics/catalogue/templates.ts';
import type { Place } from '../context.ts';
import { isDeclared, readOf } from '../imported-names.ts';

export type PlacedRead = OutsideRead & { at: Span };

const { binary, literal, member, table, variable } = builders;

/** The names of Ansible's own that most templates have. */
const ANSIBLE_VALUES = new Map<string, () => Expr>([
  ['ansible_managed', () => literal('Ansible managed')],
  ['inventory_hostname', () => member(variable('host'), 'name')],
]);

/** These are read a part at a time, down to this depth, since the compiler must know which parts are needed. */
function depthOf([name, part]: string[]): number {
  if (name === 'facts') return part === 'os' ? 2 : 1;
  return name === 'steps' ? 1 : 0;
}

/** A table of all that a template takes from the scenario. Each entry is an ordinary read, which the checks then see. */
export function variablesFor(reads: PlacedRead[], place: Place): Expr {
  return table(
    groupedBy(reads, ({ name }) => name).flatMap(([name, ofName]): [string, Expr][] => {
      const value = valueFor(name, ofName, place);
      return value ? [[name, value]] : [];
    }),
  );
}

function valueFor(name: string, reads: [PlacedRead, ...PlacedRead[]], place: Place): Expr | undefined {
  const { at, isGuarded, mayBeOwn, isCertain } = reads.find((read) => read.isCertain) ?? reads[0];
  const whole = (): Expr => readOf(name, at, place);
  const orUndefined = (value: Expr): Expr => (isCertain ? value : { ...binary(value, '??', null), at });
  if (isDeclared(name, at, place)) return orUndefined(whole());
  if (mayBeOwn) return undefined;
  if (BUILTIN_NAMES.some((builtin) => builtin === name)) return partsOf(whole, [name], reads);
  const ofAnsible = ANSIBLE_VALUES.get(name);
  if (ofAnsible) return { ...ofAnsible(), at };
  // A provider's hosts may bring variables of any name.
  const mayComeWithHost = place.isOnHosts && place.lowering.document.fields.providers !== undefined;
  return isGuarded && !mayComeWithHost ? place.lowering.report(neverDefined(name), at) : orUndefined(whole());
}

function partsOf(whole: () => Expr, path: string[], reads: PlacedRead[]): Expr {
  const keyOf = (read: PlacedRead): string => read.path[path.length - 1] ?? '';
  if (path.length > depthOf(path) || !reads.every(keyOf)) return whole();
  return table(
    groupedBy(reads, keyOf).map(([key, ofKey]) => [
      key,
      partsOf(() => ({ ...member(whole(), key), at: ofKey[0].at }), [...path, key], ofKey),
    ]),
  );
}

function groupedBy(
  reads: PlacedRead[],
  keyOf: (read: PlacedRead) => string,
): [string, [PlacedRead, ...PlacedRead[]]][] {
  const groups = new Map<string, PlacedRead[]>();
  for (const read of reads) append(groups, keyOf(read), read);
  return [...groups] as [string, [PlacedRead, ...PlacedRead[]]][];
}

import { FaultList, reportingFatal } from '../../../files/documents/faults.ts';
import { SourceText } from '../../../files/documents/source.ts';
import { readYaml } from '../../../files/documents/yaml.ts';
import { mistake } from '../../../jinja/errors.ts';
import { attributeOf } from '../../../jinja/library/access.ts';
import type { JinjaSignatures } from '../../../jinja/library/signatures.ts';
import { limitSize } from '../../../jinja/limits.ts';
import { repr } from '../../../jinja/values/print.ts';
import { asDict, asInteger, asText, itemsIn } from '../../../jinja/values/take.ts';
import { Dict, type JinjaValue, tuple, Undefined } from '../../../jinja/values/value.ts';
import type { PlayData } from '../../../program/playbook.ts';
import { fixedValue, isPlayTable } from '../../data.ts';
import { dataOf, playbookYaml } from '../../yaml.ts';

/** Text in it stays as it is, whatever braces it has. */
export function unfilledValue(data: PlayData): JinjaValue {
  if (typeof data === 'string') return data;
  if (Array.isArray(data)) return data.map(unfilledValue);
  if (isPlayTable(data)) return new Dict(data.pairs.map(([key, item]) => [unfilledValue(key), unfilledValue(item)]));
  return typeof data === 'object' && data !== null && 'vault' in data ? data.vault : (fixedValue(data) ?? null);
}

const isEmptyDocument = (text: string): boolean => !/^\s*(?!---\s*$)[^#\s]/m.test(text);

function fromYaml(text: string): JinjaValue {
  if (isEmptyDocument(text)) return null;
  const log = new FaultList();
  const node = reportingFatal(log, () => readYaml(new SourceText('', text), log, { ...playbookYaml(''), tags: [] }));
  // The reader's message could quote a piece of a secret.
  return node
    ? unfilledValue(dataOf(node))
    : mistake(`this text is not YAML, at its line ${log.faults.at(-1)?.at.line}`);
}

const fromYamlAll = (text: string): JinjaValue[] =>
  text
    .split(/^(?=---(?:\s|$))/m)
    .filter((document) => document.startsWith('---') || !isEmptyDocument(document))
    .map(fromYaml);

/** In the order of Python's itertools. `restAfter` gives the items that may follow the one at a place. */
function arrangements(
  items: JinjaValue[],
  size: number,
  restAfter: (items: JinjaValue[], at: number) => JinjaValue[],
): JinjaValue[][] {
  if (size <= 0) return [[]];
  const all: JinjaValue[][] = [];
  for (let at = 0; at < items.length && size <= items.length; at++) {
    for (const rest of arrangements(restAfter(items, at), size - 1, restAfter)) all.push([items[at] ?? null, ...rest]);
    limitSize(all.length * size, 'items');
  }
  return all;
}

function rekey(value: JinjaValue, key: JinjaValue, duplicates: JinjaValue = 'error'): Dict {
  const rekeyed = new Dict();
  for (const item of value instanceof Dict ? value.entries().map(([, each]) => each) : itemsIn(value)) {
    const name = asDict(item).get(key) ?? mistake(`an item has no ${repr(key)}`);
    if (rekeyed.get(name) !== undefined && duplicates !== 'overwrite')
      mistake(`two items have the same ${repr(key)}`, "give `duplicates='overwrite'` to keep the last");
    rekeyed.set(name, item);
  }
  return rekeyed;
}

export const DATA_FILTERS: JinjaSignatures<JinjaValue> = {
  // A scenario's reads YAML 1.2, in which `010` is ten and keys are text.
  from_yaml: (text: JinjaValue) => (typeof text === 'string' ? fromYaml(text) : text),
  from_yaml_all: (text: JinjaValue) => (typeof text === 'string' ? fromYamlAll(text) : text),
  'combinations r': (value: JinjaValue, size: JinjaValue) =>
    arrangements(itemsIn(value), asInteger(size), (items, at) => items.slice(at + 1)).map(tuple),
  'permutations r?': (value: JinjaValue, size: JinjaValue = BigInt(itemsIn(value).length)) =>
    arrangements(itemsIn(value), asInteger(size), (items, at) => items.filter((_, each) => each !== at)).map(tuple),
  'rekey_on_member key duplicates?': rekey,
  'attr name': (value: JinjaValue, name: JinjaValue) =>
    attributeOf(value instanceof Dict ? new Undefined('`attr` reads no key') : value, asText(name), () => asText(name)),
};

import { unsupported } from '../../kit/faults.ts';
import type { Builtin } from '../scope.ts';
import {
  type Code,
  choice,
  constant,
  js,
  listOf,
  MISSING,
  orElse,
  orNull,
  tableOf,
  writerFor,
} from '../values/code.ts';
import { asList, asNumber, asTable, asText, includes, lengthOf, truthOf } from '../values/convert.ts';
import { merged } from '../values/merge.ts';
import { field } from '../values/term.ts';

const listLike = ({ item }: Code): ReturnType<typeof writerFor> => writerFor({ kind: 'list', item });
const itemOf = ({ item }: Code): ReturnType<typeof writerFor> => writerFor({ kind: 'any', ...item, maybe: true });
const numbers = writerFor({ kind: 'list', item: { kind: 'number' } });

export const distinct = (code: Code): Code =>
  listLike(code)`${asList(code)}.filter((_one, _at, _all) => _all.indexOf(_one) === _at)`;

function dict(codes: Code[]): Code {
  const pairs = codes.flatMap((key, at): [Code, Code][] =>
    at % 2 ? [] : [[asText(key), codes[at + 1] ?? constant('')]],
  );
  if (pairs.some(([key]) => key.constant === undefined))
    return js.table`Object.fromEntries(${listOf(pairs.map(listOf))})`;
  // Go writes a table's keys in order.
  const entries = new Map(pairs.map(([key, value]) => [String(key.constant), value]));
  return tableOf(new Map([...entries].sort(([a], [b]) => (a < b ? -1 : 1))));
}

/** `seq END`, `seq START END` or `seq START STEP END`. Without a step it counts down if it has to. */
function sequence(bounds: Code[]): Code {
  const [end = MISSING, start = constant(1)] = [bounds.at(-1), bounds.length > 1 ? bounds[0] : undefined];
  const step = bounds.length > 2 ? bounds[1] : undefined;
  const by = step ?? choice(js.boolean`${end} < ${start}`, constant(-1), constant(1));
  return js.text`range(${start}, ${end} + Math.sign(${by}), ${by}).join(" ")`;
}

const keeping = (table: Code, sign: string, keys: Code[]): Code =>
  js.table`Object.fromEntries(Object.entries(${asTable(table)}).filter(([_name]) => ${sign}[${keys.map(asText)}].includes(_name)))`;

export const COLLECTIONS: Record<string, Builtin> = {
  len: (_, code) => lengthOf(code),
  'list tuple': (_, ...items) => listOf(items),
  first: (_, code) => itemOf(code)`${asList(code)}.at(0)`,
  last: (_, code) => itemOf(code)`${asList(code)}.at(-1)`,
  rest: (_, code) => listLike(code)`${asList(code)}.slice(1)`,
  initial: (_, code) => listLike(code)`${asList(code)}.slice(0, -1)`,
  reverse: (_, code) => listLike(code)`${asList(code)}.reverse()`,
  uniq: (_, code) => distinct(code),
  compact: (_, code) => listLike(code)`${asList(code)}.filter(_one => ${truthOf(itemOf(code)`_one`)})`,
  sortAlpha: (_, code) => js.texts`${asList(code)}.map(String).sort()`,
  toStrings: (_, code) => js.texts`${asList(code)}.map(String)`,
  'append push': (_, code, item) => js.list`[...${asList(code)}, ${orNull(item)}]`,
  prepend: (_, code, item) => js.list`[${orNull(item)}, ...${asList(code)}]`,
  concat: (_, ...lists) => js.list`[${lists.map((list) => js.any`...${asList(list)}`)}]`,
  without: (_, code, ...items) =>
    listLike(code)`${asList(code)}.filter(_one => ![${items.map(asText)}].includes(String(_one)))`,
  has: (_, item, code) => includes(asList(code), item),
  slice: (_, code, ...bounds) =>
    code.kind === 'text'
      ? js.text`${asText(code)}.slice(${bounds.map(asNumber)})`
      : listLike(code)`${asList(code)}.slice(${bounds.map(asNumber)})`,
  until: (_, end) => numbers`range(${asNumber(end)})`,
  untilStep: (_, start, end, step) => numbers`range(${[start, end, step].map(asNumber)})`,
  seq: (_, first, ...rest) => sequence([first, ...rest].map(asNumber)),
  dict: (_, ...codes) => dict(codes),
  keys: (_, table) => js.texts`Object.keys(${asTable(table)})`,
  values: (_, table) => js.list`Object.values(${asTable(table)})`,
  pick: (_, table, ...keys) => keeping(table, '', keys),
  omit: (_, table, ...keys) => keeping(table, '!', keys),
  pluck: (_, key, ...tables) =>
    js.list`[${tables.map(asTable)}].map(_one => _one[${asText(key)}] ?? null).filter(_one => _one !== null)`,
  merge: (_, first, ...rest) => rest.reduce((kept, other) => merged(asTable(other), asTable(kept)), first),
  mergeOverwrite: (_, first, ...rest) => rest.reduce((kept, other) => merged(asTable(kept), asTable(other)), first),
  deepCopy: (_, code) => code,
  dig: (_, key, fallback, table, ...more) => {
    const all = [key, fallback, table, ...more];
    const path = all
      .slice(0, -2)
      .map((each) => each.constant ?? unsupported('`dig` with a key that is worked out', 'use `index`'));
    return orElse(path.map(String).reduce(field, all.at(-1) ?? MISSING), all.at(-2) ?? MISSING);
  },
};

import { mistake } from '../errors.ts';
import { atPath } from '../library/access.ts';
import { expectOnly, FunctionTable, type JinjaSignatures } from '../library/signatures.ts';
import { TESTS } from '../library/tests.ts';
import type { CallArguments } from '../syntax/tree.ts';
import { asText, isTrue, itemsIn } from '../values/take.ts';
import { type JinjaValue, Undefined } from '../values/value.ts';
import { CHOICE_FILTERS } from './choices.ts';
import { DICT_FILTERS } from './dicts.ts';
import { DOCUMENT_FILTERS } from './documents.ts';
import { ENCODING_FILTERS } from './encodings.ts';
import { LIST_FILTERS } from './lists.ts';
import { NUMBER_FILTERS } from './numbers.ts';
import { TEXT_FILTERS } from './text.ts';

/** Ansible also gives each filter and test a long name. */
export const shortName = (name: string): string => name.replace(/^ansible\.(builtin|legacy)\./, '');

/** To `map` and `select`, None is an empty list. */
const itemsIfAny = (value: JinjaValue): JinjaValue[] => (isTrue(value) ? itemsIn(value) : []);

function map(filters: FunctionTable<JinjaValue>, value: JinjaValue, given: CallArguments<JinjaValue>): JinjaValue[] {
  const [name, ...args] = given.args;
  const { named } = given;
  if (name !== undefined)
    return itemsIfAny(value).map((item) => filters.call(shortName(asText(name)), { args, named }, item));
  expectOnly(['attribute', 'default'], given, 'map');
  const path = named.get('attribute') ?? mistake("`map` needs a filter's name or an `attribute`");
  return itemsIfAny(value)
    .map((item) => atPath(item, path))
    .map((found) => (found instanceof Undefined ? (named.get('default') ?? found) : found));
}

const selecting =
  (tests: FunctionTable<JinjaValue>, keeps: boolean, by: 'item' | 'attribute') =>
  (value: JinjaValue, { args: all, named }: CallArguments<JinjaValue>): JinjaValue[] => {
    const [path, name, ...args] = by === 'attribute' ? all : [null, ...all];
    if (path === undefined) mistake('this filter needs the name of an attribute');
    const outcome = (subject: JinjaValue): JinjaValue =>
      name === undefined ? subject : tests.call(shortName(asText(name)), { args, named }, subject);
    return itemsIfAny(value).filter((item) => isTrue(outcome(atPath(item, path))) === keeps);
  };

export interface JinjaLibrary {
  filters: FunctionTable<JinjaValue>;
  tests: FunctionTable<JinjaValue>;
}

/** Jinja's filters and Ansible's, with any that only one kind of program has. */
export function libraryOf(tests: FunctionTable<JinjaValue>, further?: JinjaSignatures<JinjaValue>): JinjaLibrary {
  const filters: FunctionTable<JinjaValue> = new FunctionTable<JinjaValue>(
    {
      ...CHOICE_FILTERS,
      ...TEXT_FILTERS,
      ...NUMBER_FILTERS,
      ...LIST_FILTERS,
      'map *': (value: JinjaValue, given: CallArguments<JinjaValue>) => map(filters, value, given),
      'select *': selecting(tests, true, 'item'),
      'reject *': selecting(tests, false, 'item'),
      'selectattr *': selecting(tests, true, 'attribute'),
      'rejectattr *': selecting(tests, false, 'attribute'),
      ...DICT_FILTERS,
      ...ENCODING_FILTERS,
      ...DOCUMENT_FILTERS,
      ...further,
    },
    (name) => `filter \`${name}\``,
  );
  return { filters, tests };
}

export const JINJA_LIBRARY = libraryOf(TESTS);
export const FILTERS = JINJA_LIBRARY.filters;

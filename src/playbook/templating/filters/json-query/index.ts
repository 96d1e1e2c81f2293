// `json_query`. The library only parses: its own `search` sorts numbers as text, takes null to be less than 5, and would
// lose a playbook's floats, large integers and order of keys.
import { mistake } from '../../../../jinja/errors.ts';
import { sliceOf } from '../../../../jinja/library/access.ts';
import { isEqual, order } from '../../../../jinja/values/compare.ts';
import { fromNative } from '../../../../jinja/values/native.ts';
import { asText, defined, isTrue } from '../../../../jinja/values/take.ts';
import { Dict, type JinjaValue } from '../../../../jinja/values/value.ts';
import { callQueryFunction, jsonTypeOf, type QueryArgument, valuesOf } from './functions.ts';
import { parseQuery, type QueryTree } from './tree.ts';

export const jsonQuery = (value: JinjaValue, query: JinjaValue): JinjaValue =>
  search(parseQuery(asText(query)), defined(value));

/** Unlike in Python, 0 is true. */
const holds = (value: JinjaValue): boolean => jsonTypeOf(value) === 'number' || isTrue(value);

function search(tree: QueryTree, value: JinjaValue): JinjaValue {
  const part = (child: QueryTree): JinjaValue => search(child, value);
  switch (tree.type) {
    case 'Identity':
    case 'Current':
      return value;
    case 'Literal':
      return fromNative(tree.value);
    case 'Field':
      return value instanceof Dict ? (value.get(tree.name) ?? null) : null;
    case 'Index':
      return Array.isArray(value) ? (value.at(tree.value) ?? null) : null;
    case 'Slice':
      return Array.isArray(value) ? sliceOf(value, tree.children.map(fromNative)) : null;
    case 'Subexpression':
    case 'IndexExpression':
    case 'Pipe':
      return search(tree.children[1], part(tree.children[0]));
    case 'Flatten': {
      const list = part(tree.children[0]);
      return Array.isArray(list) ? list.flat() : null;
    }
    case 'Projection':
      return project(part(tree.children[0]), tree.children[1]);
    case 'FilterProjection':
      return project(part(tree.children[0]), tree.children[1], tree.children[2]);
    case 'ValueProjection': {
      const table = part(tree.children[0]);
      return table instanceof Dict ? project(valuesOf(table), tree.children[1]) : null;
    }
    case 'NotExpression':
      return !holds(part(tree.children[0]));
    case 'OrExpression':
    case 'AndExpression': {
      const left = part(tree.children[0]);
      return holds(left) === (tree.type === 'OrExpression') ? left : part(tree.children[1]);
    }
    case 'Comparator':
      return compare(tree.name, part(tree.children[0]), part(tree.children[1]));
    case 'MultiSelectList':
      return value === null ? null : tree.children.map(part);
    case 'MultiSelectHash':
      return value === null ? null : new Dict(tree.children.map((entry) => [entry.name, part(entry.value)]));
    case 'Function': {
      const argumentOf = (child: QueryTree): QueryArgument =>
        child.type === 'ExpressionReference' ? (item) => search(child.children[0], item) : part(child);
      return callQueryFunction(tree.name, tree.children.map(argumentOf));
    }
    case 'ExpressionReference':
      return mistake('in `json_query`, only an argument of a function can start with &');
  }
}

function project(list: JinjaValue, each: QueryTree, condition?: QueryTree): JinjaValue {
  if (!Array.isArray(list)) return null;
  const kept = condition ? list.filter((item) => holds(search(condition, item))) : list;
  return kept.map((item) => search(each, item)).filter((result) => result !== null);
}

function compare(name: string, left: JinjaValue, right: JinjaValue): JinjaValue {
  const types = [jsonTypeOf(left), jsonTypeOf(right)];
  if (name === 'EQ' || name === 'NE') return (types[0] === types[1] && isEqual(left, right)) === (name === 'EQ');
  if (!types.every((type) => type === 'number' || type === 'string')) return null;
  const sign = order(left, right);
  return sign === 0 ? name.endsWith('E') : name.startsWith(sign < 0 ? 'L' : 'G');
}

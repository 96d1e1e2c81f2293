import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { own } from '../../../values/operators.ts';
import { mistake, unsupported } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import type { Draft } from '../kit/native.ts';
import { expression } from '../python/render.ts';
import {
  arrow,
  call,
  choice,
  field,
  infix,
  list,
  literal,
  method,
  type PythonValue,
  pattern,
  python,
  table,
  variable,
} from '../python/values/code.ts';
import { ANY, FLOAT, INT, listOf, STR } from '../python/values/kinds.ts';
import { joined } from '../python/values/operations.ts';
import { folderOf, logOf } from './folders.ts';
import type { SflowWorkflow } from './workflow.ts';

type FieldType = [shape: string, convert?: (text: PythonValue) => PythonValue];

const toFloat = (text: PythonValue): PythonValue => python('float', FLOAT, text);
const toInt = (text: PythonValue): PythonValue =>
  python('int', INT, method(text, 'replace', STR, pattern(/[,.]/g), ''));

/** The types of Python's `parse` library. */
const TYPES: Record<string, FieldType> = {
  '': ['.+?'],
  d: ['[-+ ]?\\d+', toInt],
  n: ['[-+ ]?\\d{1,3}(?:[,.]\\d{3})*', toInt],
  f: ['[-+ ]?\\d*\\.\\d+', toFloat],
  e: ['[-+ ]?\\d*\\.\\d+[eE][-+]?\\d+', toFloat],
  g: ['[-+ ]?\\d+(?:\\.\\d+)?(?:[eE][-+]?\\d+)?', toFloat],
  '%': ['[-+ ]?\\d+(?:\\.\\d+)?%', (text) => python('divide', FLOAT, toFloat(method(text, 'slice', STR, 0, -1)), 100)],
  l: ['[a-zA-Z]+'],
  'w*': ['\\w*'],
  ...Object.fromEntries([...'wWsSD'].map((letter): [string, FieldType] => [letter, [`\\${letter}+`]])),
};

/** The step that writes `outputs.json` from the task's log. As in sflow, nothing in it fails the run. */
export function outputsStep(nodes: Node[], name: PythonValue, { diagnostics }: SflowWorkflow): Draft {
  const specs = nodes.flatMap((node) => {
    const fields = new Fields(node, 'an output', ['pattern', 'source', 'metrics'], diagnostics);
    const written = fields.required('pattern');
    return written ? [{ written, source: fields.scalar('source')?.text ?? 'stdout' }] : [];
  });
  // The first pattern that fits a line takes it.
  const pairsIn = arrow(['line'], (line) => {
    const matches = list(specs.map(({ written }) => matchesOf(written, method(line, 'trimEnd', STR))));
    return method(method(method(matches, 'flat', ANY), 'slice', ANY, 0, 1), 'flat', ANY);
  });
  const lines = method(call('readFile', STR, logOf(name)), 'split', listOf(STR), pattern(/[\r\n]+/));
  const described = specs.map(({ written, source }) =>
    table(Object.entries({ pattern: literal(written.text), source: literal(source) })),
  );
  const whole = table(
    Object.entries({ task: name, specs: list(described), outputs: grouped(variable('sflow_found')) }),
  );
  return {
    description: 'Collect the outputs',
    variables: { sflow_found: expression(method(lines, 'flatMap', ANY, pairsIn)) },
    write: {
      content: expression(joined([python('dumps', STR, whole, true, 2), '\n'])),
      destination: expression(joined([folderOf(name), '/outputs.json'])),
    },
    allow_failure: true,
  };
}

/** A list that holds the `[name, value]` pairs of a line if it fits, and is otherwise empty. */
function matchesOf(written: ScalarNode, line: PythonValue): PythonValue {
  const groups: { name: string; convert?: FieldType[1] }[] = [];
  const source = written.text.replace(
    /\{\{|\}\}|\{([\w.]*)(?::([^}]*))?\}|[\\^$.*+?()[\]{}|]/g,
    (part, name, format = '') => {
      if (name === undefined) return `\\${part[0]}`;
      const [, padding, type = ''] = /^([<>^]?)(?:\.\d+(?=[feg]))?(.*)$/.exec(format) ?? [];
      const [shape, convert] =
        own(TYPES, type) ??
        unsupported(`format \`${format}\` in a pattern`, 'use one of d, n, f, e, g, %, l, w, S', written.span);
      const earlier = groups.findIndex((group) => group.name === name);
      const isNamed = /^[A-Za-z]/.test(name);
      if (isNamed && earlier < 0) groups.push({ name, convert });
      const body = !isNamed ? `(?:${shape})` : earlier < 0 ? `(${shape})` : `(?:\\${earlier + 1})`;
      return `${padding === '>' || padding === '^' ? ' *' : ''}${body}${padding === '<' || padding === '^' ? ' *' : ''}`;
    },
  );
  if (source === '') mistake('the pattern is empty', 'write one, as in "rate: {rate:f}"', written.span);
  const pairs = arrow(['match'], (match) =>
    list(
      groups.map(({ name, convert }, index) => {
        const text = field(match, index + 1, STR);
        return list([literal(name), convert?.(text) ?? text]);
      }),
    ),
  );
  return method(method(line, 'matchAll', ANY, pattern(new RegExp(`^${source}$`, 'g'))), 'map', ANY, pairs);
}

/** A name that was found once has its value, and any other a list. */
function grouped(pairs: PythonValue): PythonValue {
  const entry = arrow(['name'], (name) => {
    const own = method(
      pairs,
      'filter',
      ANY,
      arrow(['pair'], (pair) => infix(field(pair, 0), '===', name)),
    );
    const values = method(
      own,
      'map',
      ANY,
      arrow(['pair'], (pair) => field(pair, 1)),
    );
    return list([name, choice(infix(field(values, 'length'), '===', 1), field(values, 0), values)]);
  });
  const names = call('Object.keys', ANY, call('Object.fromEntries', ANY, pairs));
  return call('Object.fromEntries', ANY, method(names, 'map', ANY, entry));
}

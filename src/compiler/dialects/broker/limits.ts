import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { Fields } from '../kit/fields.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import type { PythonScope } from '../python/scope.ts';
import { code, dataCode, literal, type PythonValue, table } from '../python/values/code.ts';
import { INT } from '../python/values/kinds.ts';
import type { BrokerTranslation } from './scenario.ts';
import { dataIn } from './templates.ts';

/** Ours have no days. No time at all is no limit. */
export function durationIn(node: ScalarNode | undefined, scope: PythonScope): Draft {
  if (!node || /^0[smhd]?$/.test(node.text)) return undefined;
  const days = /^(\d+)d$/.exec(node.text)?.[1];
  return days ? `${Number(days) * 24}h` : dataIn(node, scope);
}

/** A step's `retry` as ours, and what its templates see under that name. */
export function readRetry(
  node: Node | undefined,
  scope: PythonScope,
  { diagnostics, builtinValue }: BrokerTranslation,
): { retry?: DraftTable; progress: PythonValue } {
  const fields = node && new Fields(node, '`retry`', ['count', 'delay'], diagnostics);
  const count = fields?.required('count');
  const [attempt, most] = count ? [code(builtinValue('attempt'), INT), dataCode(count)] : [literal(1), literal(1)];
  const parts = new Map(Object.entries({ attempt, max_attempts: most }));
  return {
    retry: count && { attempts: count, delay: durationIn(fields?.scalar('delay'), scope) },
    progress: { ...table([...parts]), part: (key) => parts.get(`${key}`) },
  };
}

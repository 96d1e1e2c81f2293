import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { mistake, within } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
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
  overItems,
  type PythonValue,
  pattern,
} from '../python/values/code.ts';
import { BOOL, INT, listOf, type PythonKind, STR } from '../python/values/kinds.ts';
import { joined, text } from '../python/values/operations.ts';
import { countIn, quantity, renderedIn } from './templates.ts';
import { lateValue, type Replicas, type SflowWorkflow } from './workflow.ts';

export function readReplicas(task: string, node: Node, workflow: SflowWorkflow): Replicas {
  const fields = new Fields(node, '`replicas`', ['count', 'variables', 'policy'], workflow.diagnostics);
  const domains = new Map(
    fields.scalars('variables').map((name) => [name.text, within(name, () => workflow.variables.domainOf(name.text))]),
  );
  const sizes = [...domains.values()].map((domain) => field(domain, 'length', INT));
  const written = countIn(fields.get('count'), workflow);
  // Beside a sweep, sflow takes only a count that repeats its size. Any other is taken as copies of each combination.
  const count =
    domains.size === 0
      ? (written ?? literal(1))
      : written && choice(infix(written, '===', productOf(sizes)), literal(1), written);
  return {
    count,
    domains,
    total: productOf(count ? [...sizes, count] : sizes),
    isSequential: isSequential(fields.scalar('policy'), workflow),
    names: lateValue(workflow, [task, 'replicas'], () => namesOf(task, [...domains.values()], count)),
  };
}

const productOf = (factors: PythonValue[]): PythonValue => factors.reduce((all, next) => infix(all, '*', next, INT));

function isSequential(policy: ScalarNode | undefined, workflow: SflowWorkflow): PythonValue {
  const help = 'write parallel or sequential';
  if (policy?.text.includes('${{')) {
    const word = method(method(renderedIn(policy, workflow), 'trim', STR), 'toLowerCase', STR);
    const refusal = call('fail', BOOL, joined(['`policy` cannot be `', word, `\`: ${help}`]));
    return choice(
      infix(word, '===', 'parallel'),
      literal(false),
      infix(infix(word, '===', 'sequential'), '||', refusal),
    );
  }
  if (policy && !['parallel', 'sequential'].includes(policy.text))
    mistake(`\`policy\` cannot be \`${policy.text}\``, help, policy.span);
  return literal(policy?.text === 'sequential');
}

/** One of a domain's values, which prints as it was written. */
export const sweptValue = (value: PythonValue, { of }: PythonKind): PythonValue =>
  Object.assign(value, { isSpelled: of?.is !== 'bool' });

/** In the order of the loop: `TASK_INDEX`, or in a sweep `TASK_VALUE_VALUE`. */
function namesOf(task: string, domains: PythonValue[], count: PythonValue | undefined): PythonValue {
  const endings = domains.map((domain) =>
    overItems(domain, 'map', (item) =>
      joined(['_', method(text(sweptValue(item, domain.kind)), 'replace', STR, pattern(/[. -]/g), '_')]),
    ),
  );
  if (count) {
    const numbered = overItems(call('range', listOf(INT), count), 'map', (index) => joined(['_', index]));
    endings.push(domains.length > 0 ? choice(infix(count, '===', 1), list([literal('')]), numbered) : numbered);
  }
  const extended = (names: PythonValue, all: PythonValue): PythonValue => {
    const withEach = arrow(['sflow_name'], (name) => overItems(all, 'map', (ending) => infix(name, '+', ending, STR)));
    return method(names, 'flatMap', listOf(STR), withEach);
  };
  return endings.reduce(extended, list([literal(task)]));
}

export function loopOf({ count, domains, total, isSequential }: Replicas): DraftTable {
  const copies = count && expression(call('range', listOf(INT), count));
  const axes = new Map<string, Draft>([...domains].map(([name, domain]) => [name, expression(domain)]));
  const all =
    typeof total.constant === 'number' ? literal(Math.max(1, total.constant)) : call('Math.max', INT, 1, total);
  const atOnce = isSequential.constant === false ? all : choice(isSequential, literal(1), all);
  return {
    ...(axes.size > 0 ? { matrix: axes.set('replica', copies) } : { for_each: copies, as: 'replica' }),
    max_parallel: isSequential.constant === true ? undefined : quantity(atOnce),
  };
}

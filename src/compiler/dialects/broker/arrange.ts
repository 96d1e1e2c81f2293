import { bareExpression, type Draft, type DraftTable } from '../kit/native.ts';
import { expression } from '../python/render.ts';
import { arrow, call, field, infix, list, method } from '../python/values/code.ts';
import { ANY } from '../python/values/kinds.ts';
import type { BrokerAction } from './action.ts';
import type { BrokerCapture, BrokerResult } from './capture.ts';
import type { BrokerLoop } from './loop.ts';
import { recordOf, resultsOf } from './names.ts';
import type { BrokerScenario } from './scenario.ts';

export interface StepPlan {
  name: string;
  scenario: BrokerScenario;
  action: BrokerAction;
  loop?: BrokerLoop;
  when?: Draft;
  capture: BrokerCapture;
  recovery?: Draft[];
  goesOn: boolean;
}

/**
 * Broker nests failure handling, then the loop, then the condition, then the hosts. On one of our steps the order is
 * the reverse, so a step becomes a block wherever that would show.
 */
export function arrangeStep(plan: StepPlan): { steps: Draft[]; result?: BrokerResult } {
  const { name, action, loop, when, capture, recovery, goesOn } = plan;
  const handling = { 'on-fail': recovery, allow_failure: goesOn || undefined };
  if (!loop) {
    const { step, result } = singleRun(plan, name, { when, ...handling });
    return { steps: [step], result };
  }
  const loopName = goesOn ? `${name} (loop)` : name;
  const isFlat = !loop.goesOn && !capture.isWanted && isSingle(action) && !action.step.hosts;
  const each = isFlat ? action.step : { steps: iteration(plan, loop) };
  const looping = { name: loopName, ...loop.options, when, ...each };
  const entries = method(resultsOf(recordOf(loopName, plan.scenario)), 'flatMap', ANY, ENTRIES_OF_ITERATION);
  return {
    steps: [goesOn ? { name, steps: [looping], ...handling } : looping],
    result: capture.isWanted ? { value: call('Object.fromEntries', { is: 'dict' }, entries) } : undefined,
  };
}

const ENTRIES_OF_ITERATION = arrow(['r'], (record) =>
  infix(field(field(record, 'outputs'), 'broker_entries'), '??', list([])),
);

const isSingle = ({ before = [], after = [] }: BrokerAction): boolean => before.length + after.length === 0;

function singleRun(
  { action, capture, scenario }: StepPlan,
  name: string,
  options: DraftTable,
): { step: DraftTable; result?: BrokerResult } {
  const { before = [], step, after = [], outlivesFailure } = action;
  const isFlat = isSingle(action) && !(step.hosts && (options.when || options['on-fail'] || options.allow_failure));
  const inner = isFlat ? name : `${name} (${step.hosts ? 'hosts' : 'action'})`;
  // A step that may fail still reaches all its hosts.
  const reach = step.hosts && options.allow_failure ? { max_failures: '100%' } : undefined;
  const body = isFlat
    ? step
    : { steps: [...before, { name: capture.isWanted ? inner : undefined, ...step, ...reach }, ...after] };
  const status = field(recordOf(name, scenario), 'status');
  const ran = outlivesFailure ? infix(status, '!==', 'skipped') : infix(status, '===', 'ok');
  const isCertain = !options.when && (outlivesFailure || !options.allow_failure);
  const record = recordOf(inner, scenario);
  const result = (): BrokerResult => ({
    value: action.output(record),
    when: isCertain ? undefined : bareExpression(ran.expr),
    variables: action.variables?.(record),
  });
  return { step: { name, when: options.when, ...body, ...options }, result: capture.isWanted ? result() : undefined };
}

function iteration(plan: StepPlan, { goesOn, scope, key }: BrokerLoop): Draft[] {
  const { step, result } = singleRun(plan, `${plan.name} (one)`, { allow_failure: goesOn || undefined });
  if (!result) return [{ ...step, name: undefined }];
  const entry = list([plan.capture.keyOf(result.value, scope) ?? key, result.value]);
  return [step, { when: result.when, variables: result.variables, set: { broker_entries: expression(list([entry])) } }];
}

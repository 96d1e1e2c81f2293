import { bareExpression, type Draft, type DraftTable } from '../kit/native.ts';
import { expression } from '../python/render.ts';
import { arrow, call, field, infix, list, literal, method, type PythonValue, table } from '../python/values/code.ts';
import { ANY } from '../python/values/kinds.ts';
import type { BrokerAction } from './action.ts';
import type { BrokerCapture, BrokerResult } from './capture.ts';
import type { BrokerLoop } from './loop.ts';
import { recordOf, resultsOf } from './names.ts';
import type { BrokerScenario } from './scenario.ts';

export interface StepPlan {
  name: string;
  description?: Draft;
  scenario: BrokerScenario;
  action: BrokerAction;
  loop?: BrokerLoop;
  when?: Draft;
  capture: BrokerCapture;
  limits: { retry?: Draft; timeout?: Draft };
  recovery?: Draft[];
  goesOn: boolean;
}

/**
 * Broker nests failure handling and limits, then the loop, then the condition, then the hosts. On one of our steps the order is
 * the reverse, so a step becomes a block wherever that would show.
 */
export function arrangeStep(plan: StepPlan): { steps: Draft[]; result?: BrokerResult } {
  const { name, description, action, loop, when, capture, limits, recovery, goesOn } = plan;
  const handling = { description, ...limits, 'on-fail': recovery, allow_failure: goesOn || undefined };
  if (!loop) {
    const { step, result } = singleRun(plan, name, { when, ...handling });
    return { steps: [step], result };
  }
  const isWrapped = goesOn || hasLimits(handling);
  const loopName = isWrapped ? `${name} (loop)` : name;
  const isFlat = !loop.goesOn && !capture.isWanted && isSingle(action) && !action.step.hosts;
  const each = isFlat ? action.step : { steps: iteration(plan, loop) };
  const looping = { name: loopName, ...loop.options, when, ...each };
  const entries = method(resultsOf(recordOf(loopName, plan.scenario)), 'flatMap', ANY, ENTRIES_OF_ITERATION);
  return {
    steps: [isWrapped ? { name, steps: [looping], ...handling } : { ...looping, description }],
    result: capture.isWanted ? { value: call('Object.fromEntries', { is: 'dict' }, entries) } : undefined,
  };
}

const ENTRIES_OF_ITERATION = arrow(['r'], (record) =>
  infix(field(field(record, 'outputs'), 'broker_entries'), '??', list([])),
);

const hasLimits = ({ retry, timeout }: DraftTable): boolean => retry !== undefined || timeout !== undefined;

/** Whether it can share one step with the options around it. */
const isSingle = ({ before = [], after = [], step }: BrokerAction): boolean =>
  before.length + after.length === 0 && !step.allow_failure;

function singleRun(
  { action, capture, scenario }: StepPlan,
  name: string,
  options: DraftTable,
): { step: DraftTable; result?: BrokerResult } {
  const { before = [], step, after = [], outlivesFailure } = action;
  const handles = options.when || options['on-fail'] || options.allow_failure || hasLimits(options);
  const wouldLeak = action.hasOwnSurroundings && options['on-fail'];
  const isFlat = isSingle(action) && !(step.hosts && handles) && !(step.timeout && options.timeout) && !wouldLeak;
  const inner = isFlat ? name : `${name} (${step.hosts ? 'hosts' : 'action'})`;
  // A step that may fail still reaches all its hosts.
  const reach = step.hosts && options.allow_failure ? { max_failures: '100%' } : undefined;
  const body: DraftTable = isFlat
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
  return {
    step: { name, when: options.when, ...body, ...options, timeout: options.timeout ?? body.timeout },
    result: capture.isWanted ? result() : undefined,
  };
}

function iteration(plan: StepPlan, { goesOn, scope, key }: BrokerLoop): Draft[] {
  const { step, result } = singleRun(plan, `${plan.name} (one)`, { allow_failure: goesOn || undefined });
  if (!result) return [{ ...step, name: undefined }];
  const entry = list([plan.capture.keyOf(result.value, scope) ?? key, result.value]);
  const keeping = (kept: PythonValue): DraftTable => ({ set: { broker_entries: expression(list([kept])) } });
  const failed = list([key, table([['error', literal(`${plan.name} failed`)]])]);
  return [
    step,
    { when: result.when, variables: result.variables, ...keeping(entry), else: result.when && [keeping(failed)] },
  ];
}

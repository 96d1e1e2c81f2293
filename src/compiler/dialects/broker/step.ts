import { makeTable } from '../../../files/documents/build.ts';
import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { own } from '../../../values/operators.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { mistake, unknownName } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { toIdentifier } from '../kit/names.ts';
import { bareExpression, type Draft, native } from '../kit/native.ts';
import { conditionFor } from '../kit/template.ts';
import { type PythonScope, withLocals } from '../python/scope.ts';
import { field, literal, maybe, method, NONE, type PythonValue, prefix, variable } from '../python/values/code.ts';
import { STR } from '../python/values/kinds.ts';
import type { ActionRequest, BrokerAction } from './action.ts';
import { arrangeStep, type StepPlan } from './arrange.ts';
import { BrokerCapture, type BrokerResult, mayBeUnset } from './capture.ts';
import { conditionIn, namesRead } from './conditions.ts';
import { assert, exit, runScenarios } from './flow.ts';
import { durationIn, readRetry } from './limits.ts';
import { localExec } from './local-exec.ts';
import { readLoop } from './loop.ts';
import { isOutside, mayBeUndefined, memoryObject, recordOf, scopeOf } from './names.ts';
import { output } from './output.ts';
import { checkin, checkout, execute, inventory, providerInfo } from './program.ts';
import { ssh, transfer } from './remote.ts';
import type { BrokerScenario, StepMemory } from './scenario.ts';
import { treeIn } from './templates.ts';

const ACTIONS: Record<string, (request: ActionRequest) => BrokerAction> = {
  checkout,
  checkin,
  ssh,
  scp: transfer,
  sftp: transfer,
  execute,
  provider_info: providerInfo,
  inventory,
  output,
  assert,
  local_exec: localExec,
  exit,
  run_scenarios: runScenarios,
};
const KEYS = [
  'name',
  'description',
  'action',
  'arguments',
  'with',
  'when',
  'loop',
  'capture',
  'on_error',
  'exit_on_error',
  'parallel',
  'timeout',
  'retry',
] as const;

type BrokerStepFields = Fields<(typeof KEYS)[number]>;

export function stepsOf(nodes: Node[], scenario: BrokerScenario): Draft[] {
  const steps: Draft[] = [];
  let into = steps;
  for (const [at, node] of nodes.entries()) {
    const { endings } = scenario;
    const drafts = scenario.translation.reporting(node.span, () => stepOf(node, scenario)) ?? [];
    into.push(...drafts.map((draft) => native(draft, node.span)));
    if (scenario.endings === endings || at === nodes.length - 1) continue;
    const rest: Draft[] = [];
    into.push({ when: bareExpression(prefix('!', variable('broker_ended')).expr), steps: rest });
    into = rest;
  }
  return steps;
}

function stepOf(node: Node, scenario: BrokerScenario): Draft[] {
  const { diagnostics, needs } = scenario.translation;
  const fields = new Fields(node, 'a step', KEYS, diagnostics);
  const name = fields.required('name')?.text ?? 'step';
  const running: StepMemory = { node: makeTable(node.span), name, status: literal('running'), output: NONE };
  const [loopNode, written] = [fields.get('loop'), fields.scalar('when')];
  const when = written?.text ? written : undefined;
  const names = scopeOf(scenario, when && namesRead(treeIn(when)));
  const { retry, progress } = readRetry(fields.get('retry'), names, scenario.translation);
  const locals: [string, PythonValue][] = [['step', memoryObject(running, scenario)]];
  const outer = withLocals(names, retry || !scenario.values.has('retry') ? [...locals, ['retry', progress]] : locals);
  const loop = loopNode && readLoop(loopNode, outer, scenario);
  const scope = loop?.scope ?? outer;
  const capture = new BrokerCapture(
    fields.get('capture'),
    needs.outputs.has(node) ? `${toIdentifier(name)}_output` : undefined,
    running,
    scenario,
  );
  const test = when && whenOf(when, scope, scenario);
  const goesOn = fields.get('on_error') !== undefined || fields.flag('exit_on_error') === false;
  const handlesFailure = goesOn || loop?.goesOn === true;
  const action = actionOf(fields, {
    name,
    scope,
    scenario,
    isInLoop: !!loop,
    wantsOutput: capture.isWanted,
    handlesFailure,
  });
  const limits = { retry, timeout: durationIn(fields.scalar('timeout'), outer) };

  const status = method(field(recordOf(name, scenario), 'status'), 'replace', STR, 'ok', 'completed');
  const memory: StepMemory = { node, name, status, output: NONE };
  scenario.previous = memory;
  scenario.memories.set(name, memory);
  const [description, recovery] = [fields.scalar('description'), recoveryOf(fields.get('on_error'), scenario)];
  const plan: StepPlan = { name, description, scenario, action, loop, when: test, capture, limits, recovery, goesOn };
  const { steps, result } = arrangeStep(plan);
  const kept = result && capture.keep(result, outer);
  if (capture.memoryName && result) memory.output = remembered(capture.memoryName, result);
  scenario.previous = memory;
  const onlyReads =
    Array.isArray(action.step.steps) && action.step.steps.length === 0 && !loop && !test && !plan.goesOn;
  return kept && onlyReads ? [{ name, ...kept }] : [...steps, kept ?? []].flat();
}

function whenOf(node: ScalarNode, scope: PythonScope, scenario: BrokerScenario): Draft {
  const holds = conditionIn(node, scope, (name) => {
    const message = `nothing declares \`${name}\`, so this step is skipped unless that input is given`;
    if (isOutside(name, scenario))
      scenario.translation.diagnostics.report(
        differs(message, 'add it to `variables`, or test it with `is defined`'),
        node.span,
      );
    return mayBeUndefined(name, scenario);
  });
  return conditionFor(node, holds.expr);
}

const remembered = (name: string, { value, when }: BrokerResult): PythonValue =>
  when ? maybe(variable(name)) : variable(name, value.kind);

function actionOf(
  fields: BrokerStepFields,
  request: Pick<ActionRequest, 'name' | 'scope' | 'scenario' | 'isInLoop' | 'wantsOutput' | 'handlesFailure'>,
): BrokerAction {
  const written = fields.scalar('action') ?? mistake('a step needs `action`', 'add `action`');
  const translate = own(ACTIONS, written.text) ?? unknownName('action', written.text, Object.keys(ACTIONS), written);
  const [given = makeTable(written.span), target] = [fields.get('arguments'), fields.get('with')];
  if (given.kind !== 'table')
    mistake('`arguments` must be a table', 'look at its indentation and brackets', given.span);
  const hosts =
    target && new Fields(target, '`with`', ['hosts'], request.scenario.translation.diagnostics).get('hosts');
  if (hosts && !['ssh', 'scp', 'sftp', 'checkin'].includes(written.text))
    request.scenario.translation.diagnostics.report(
      differs(
        `\`${written.text}\` does not run on hosts, so it runs once`,
        'remove `with`; to go through hosts, use `loop`',
      ),
      hosts.span,
    );
  return translate({
    ...request,
    action: written.text,
    arguments: given,
    hosts,
    isParallel: fields.flag('parallel') ?? true,
  });
}

/** A failure that recovery steps have handled does not stop the scenario. */
function recoveryOf(onError: Node | undefined, scenario: BrokerScenario): Draft[] | undefined {
  if (!onError || (onError.kind === 'scalar' && onError.text === 'continue')) return undefined;
  if (onError.kind !== 'list')
    mistake('`on_error` must be `continue` or a list of steps', 'look at its indentation', onError.span);
  const before = new Map(scenario.values);
  const recovery = stepsOf(onError.items, scenario);
  for (const [name, value] of scenario.values)
    if (before.get(name) !== value) scenario.values.set(name, mayBeUnset(name, value, before.get(name), scenario));
  return recovery;
}

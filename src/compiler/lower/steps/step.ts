import { itemsOf, type ListNode, type ScalarNode } from '../../../files/documents/node.ts';
import type { Block, Expr, Step } from '../../../program/index.ts';
import { allSteps, childSteps } from '../../../program/walk.ts';
import { toTimeout } from '../../../values/settings.ts';
import { LIMITS } from '../../limits.ts';
import type { StepNode } from '../../schema/nodes.ts';
import { declaredNames, flagOf, lowerVariables, maybeText, nonEmpty } from '../bindings.ts';
import type { Place } from '../context.ts';
import { lowerEnv } from '../env.ts';
import { ShadowingNames } from '../names.ts';
import { lowerPath } from '../paths.ts';
import { lowerRollback } from '../rollback.ts';
import { hostVariablesFor, lowerSelector } from '../selectors.ts';
import { lowerExpression, lowerOption } from '../values.ts';
import { checkOptionsFit, lowerBody } from './body.ts';
import { lowerApplied } from './knowing.ts';
import { labelOf } from './label.ts';
import { lowerHandler } from './lists.ts';
import { collecting, lowerNotified, lowerNotify } from './notify.ts';
import { lowerCapture, lowerExtractions } from './outputs.ts';
import { loopNames, lowerFanOut, lowerLoopSource, lowerMaxParallel, lowerRetry, splitVariables } from './repetition.ts';
import { withStepSudo } from './sudo.ts';

export function lowerStep(node: StepNode, id: string, outer: Place): Step {
  const { fields } = node;
  outer.lowering.stepCount++;
  const hosts = lowerFanOut(fields, outer);
  const onHost = hosts ? collecting(placeOnHosts(hosts.selector, outer)) : outer;
  const inside = placeInside(node, onHost);
  const ownVariables = lowerVariables(fields.variables, inside);
  const { place: withSudo, variables: sudoVariables } = withStepSudo(node, inside);
  // What a delegated step notifies is for the other host, so it cannot wait for the end of this one's turn.
  const place = fields.delegate ? collecting(withSudo) : withSudo;
  const allVariables = [...ownVariables, ...sudoVariables];
  const source = lowerLoopSource(fields, place);
  const { variables: loopVariables, rest: variables } = source
    ? splitVariables(source, allVariables)
    : { rest: allVariables };
  const when = lowerWhen(fields.when, place);
  const delegate = fields.delegate && { selector: lowerSelector(fields.delegate, place) };
  const spliced = outer.lowering.spliced.length;
  const rollback = lowerRollback(node, place);
  // A host runs the whole of a loop before its handlers.
  const endsWithHandlers = (hosts && !source) || rollback !== undefined || delegate !== undefined;
  const inBody = endsWithHandlers ? collecting(place, place.notified) : place;
  const body = lowerBody(node, id, inBody);
  if (body) checkOptionsFit(node, body, place);
  else outer.lowering.hasGaps = true;
  // The order of these fields is the order of evaluation, which is what decides whether a name has been set yet.
  const step: Step = {
    id,
    name: fields.name?.text,
    label: labelOf(node),
    description: fields.description?.text,
    tags: nonEmpty(itemsOf(fields.tags).map(({ text }) => text)),
    at: node.span,
    hosts,
    once: flagOf(fields.once) || undefined,
    variables: nonEmpty(variables),
    when,
    delegate,
    env: nonEmpty(lowerEnv(fields.env, place)),
    cwd: fields.cwd && lowerFolder(fields.cwd, place),
    timeout: lowerOption(fields.timeout, place, 'timeout', toTimeout),
    body: body ?? gap(),
    capture: lowerCapture(fields.capture, place, body?.action === 'operation' && body.output === 'secret'),
    extract: nonEmpty(lowerExtractions(fields.extract, place)),
    retry: lowerRetry(fields.retry, id, inBody),
    allowFailure: flagOf(fields.allow_failure),
  };
  // What one attempt sets is there at the start of the next, so a defined variable of that name cannot be spliced.
  if (step.retry && replacesSpliced(spliced, place) && outer.lowering.stepCount <= LIMITS.steps) {
    step.body = lowerBody(node, id, inBody) ?? step.body;
    step.retry = lowerRetry(fields.retry, id, inBody);
  }
  step.changedWhen = fields.changed_when && lowerExpression(fields.changed_when, place, 'changed_when', 'condition');
  step.applied = lowerApplied(fields, step.body, place);
  step.notify = lowerNotify(node, step.body, inBody);
  if (flagOf(fields.flush)) step.handlers = lowerNotified('flush', id, place);
  else if (endsWithHandlers) step.handlers = lowerNotified('end', id, inBody);
  step.errorMessage = maybeText(fields.error_message, place);
  step.else = lowerHandler(fields.else, `${id}.else.`, place);
  step.undo = lowerHandler(fields.undo, `${id}.undo.`, {
    ...place,
    variables: new ShadowingNames([], place.variables, true),
  });
  step.rollback = rollback;
  step.onFail = lowerHandler(fields['on-fail'], `${id}.on-fail.`, place);
  step.finally = lowerHandler(fields.finally, `${id}.finally.`, place);
  if (hosts || delegate) step.handlers = lowerNotified('close', id, delegate ? place : onHost, step.handlers);
  if (step.delegate && needsFurtherTurns(step, source !== undefined)) step.delegate.hasNested = true;

  if (!body) for (const { name } of [step.capture ?? [], step.extract ?? []].flat()) outer.lowering.refused.add(name);
  if (!source) return body ? step : { ...step, capture: undefined, extract: undefined };
  const until = fields.until && lowerExpression(fields.until, place, 'until', 'condition');
  const maxParallel = hosts ? undefined : lowerMaxParallel(fields, outer);
  return { ...step, loop: { ...source, variables: loopVariables, until, maxParallel } };
}

/** The rollback of one iteration also takes back those before it, which may have been delegated elsewhere. */
const needsFurtherTurns = (step: Step, hasLoop: boolean): boolean =>
  (hasLoop && step.rollback !== undefined) || [...allSteps(childSteps(step))].some(({ delegate }) => delegate);

/** Whether a step has set one of the defined variables that were spliced from this point of the log on. */
const replacesSpliced = (from: number, { lowering, variables }: Place): boolean =>
  lowering.spliced.slice(from).some((name) => variables.has(name) || variables.onHosts().has(name));

/** Stands for a body that was reported as broken, so that the rest can still be checked. */
const gap = (): Block => ({ action: 'steps', steps: [] });

const placeOnHosts = (selector: Expr, outer: Place): Place => ({
  ...outer,
  variables: outer.variables.onHosts(),
  hostVariables: hostVariablesFor(selector, outer.lowering),
  isOnHosts: true,
});

function placeInside({ fields }: StepNode, outer: Place): Place {
  const iterated = loopNames(fields, outer);
  const iteration = iterated.length > 0 ? new ShadowingNames(iterated, outer.variables, true) : outer.variables;
  return {
    ...outer,
    variables: fields.variables ? new ShadowingNames(declaredNames(fields.variables, outer), iteration) : iteration,
    env: fields.env ? new ShadowingNames(fields.env.keys.keys(), outer.env) : outer.env,
  };
}

/** A list when both a step and its task have one. */
function lowerWhen(node: ScalarNode | ListNode<ScalarNode> | undefined, place: Place): Expr | undefined {
  const [first, second] = itemsOf(node).map((condition) => lowerExpression(condition, place, 'when', 'condition'));
  return first && second ? { kind: 'binary', operator: '&&', left: first, right: second, at: first.at } : first;
}

/** An empty `cwd` would run the command in whatever folder the shell is in. */
function lowerFolder(node: ScalarNode, place: Place): Expr {
  const path = lowerPath(node, place);
  const hasText = (path.kind === 'text' ? path.parts : [path]).some(({ kind }) => kind === 'literal');
  if (hasText || node.text.startsWith('{optional:')) return path;
  return { kind: 'filled', value: path, hole: node.text.replace(/^\{([^{}]*)\}$/, '$1'), at: node.span };
}

import type { Binding, Block, Call, Input, Span } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { nearest } from '../../../values/nearest.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import { LIMITS } from '../../limits.ts';
import type { StepNode } from '../../schema/nodes.ts';
import { rejectIdle } from '../actions/fields.ts';
import { declaredNames, lowerVariables, namedEntries } from '../bindings.ts';
import type { Place } from '../context.ts';
import { lowerInputs } from '../declared-inputs.ts';
import { lowerEnv } from '../env.ts';
import { lowerInputValue } from '../inputs.ts';
import type { Sequence, SequenceNode, Task } from '../library.ts';
import { ShadowingNames } from '../names.ts';
import { lowerTyped } from '../values.ts';
import { lowerSteps } from './lists.ts';
import { passingSudo } from './sudo.ts';

/** The place inside a task or sequence; none if it is already being expanded, or the expansion has gone too far. */
export function enter(callee: Task | Sequence, at: Span, place: Place): Place | undefined {
  const { lowering, callers } = place;
  if (callers.includes(callee)) {
    const chain = [...callers.slice(callers.indexOf(callee)), callee];
    // Each member of the cycle may be an entry point, and one report is enough.
    if (!chain.every(({ isRecursive }) => isRecursive))
      lowering.report(messages.recursion(chain.map(({ name }) => name)), at);
    for (const member of chain) member.isRecursive = true;
    return undefined;
  }
  if (callers.length >= LIMITS.sequenceDepth)
    return lowering.report(messages.tooManySteps(`${LIMITS.sequenceDepth} levels`), at);
  if (lowering.stepCount <= LIMITS.steps) return { ...place, callers: [...callers, callee] };
  if (!lowering.isTooLarge) lowering.report(messages.tooManySteps(`${LIMITS.steps} steps`), at);
  lowering.isTooLarge = true;
  return undefined;
}

export function lowerSequenceStep(step: StepNode, idPrefix: string, place: Place): Block | Call | undefined {
  const reference = step.fields.sequence;
  const sequence = reference && place.lowering.library.use(reference, ['sequence']);
  if (!reference || sequence?.is !== 'sequence' || !sequence.node) return undefined;
  const inside = enter(sequence, reference.span, place);
  if (!inside) return undefined;
  if (sequence.node.kind === 'list')
    rejectIdle(step, 'with', 'a sequence with `inputs`; one written as a list takes `variables`', place);
  const body = lowerSequence(sequence.name, sequence.node, idPrefix, inside);
  if (body.action === 'steps') return body;
  return passingSudo({ ...body, with: lowerArguments(step, body, reference.span, place) }, place, reference.span);
}

/** `afterSteps` gets the place inside a sequence that is written as a table. */
export function lowerSequence(
  sequence: string,
  node: SequenceNode,
  idPrefix: string,
  caller: Place,
  afterSteps?: (inside: Place) => void,
): Block | Call {
  if (node.kind === 'list') return { action: 'steps', sequence, steps: lowerSteps(node, idPrefix, caller) };
  const { inputs, variables, env, steps, returns } = node.fields;
  for (const name of declaredNames(inputs, caller)) if (inputs?.damaged) caller.lowering.refused.add(name);
  const place: Place = {
    ...caller,
    variables: new ShadowingNames([...declaredNames(inputs, caller), ...declaredNames(variables, caller)]),
    env: new ShadowingNames(env?.keys.keys(), caller.env, true),
  };
  const call: Call = {
    action: 'sequence',
    sequence,
    inputs: lowerInputs(inputs, place),
    with: [],
    variables: lowerVariables(variables, place),
    env: lowerEnv(env, place),
    steps: lowerSteps(steps, idPrefix, place),
    returns: returns && lowerTyped(returns, place, 'any'),
  };
  afterSteps?.(place);
  return call;
}

function lowerArguments(step: StepNode, { sequence, inputs }: Call, at: Span, place: Place): Binding[] {
  const { lowering } = place;
  const given = namedEntries(step.fields.with, place);
  // As they are written: in an imported file either may be qualified.
  const isFor = (key: string, input: Input): boolean => canonicalName(key) === canonicalName(input.written);
  const meant = new Set<string | undefined>();
  const bindings = given.flatMap(({ name, key, keySpan, node }) => {
    const input = inputs.find((each) => isFor(key, each));
    if (input) return [{ name: input.name, value: lowerInputValue(node, input, place), at: keySpan }];
    const names = inputs.map(({ written }) => written);
    const near = nearest(key, names);
    meant.add(near);
    return lowering.refused.has(name)
      ? []
      : (lowering.report(messages.unknownReference('input', key, near, names), keySpan) ?? []);
  });
  // An input's command runs only for an entry point.
  const isOmitted = (input: Input): boolean =>
    !input.default && (!input.optional || input.command !== undefined) && !given.some(({ key }) => isFor(key, input));
  for (const { written } of step.damaged ? [] : inputs.filter(isOmitted))
    if (!meant.has(written)) lowering.report(messages.missingInput(sequence, written), at);
  return bindings;
}

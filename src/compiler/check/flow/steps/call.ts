import type { Call, Input } from '../../../../program/index.ts';
import { declareAll, inputFacts, withEnv } from '../declarations/bindings.ts';
import { defineAll, inputDefinition } from '../declarations/define.ts';
import { readValue } from '../expressions/read.ts';
import type { FlowPlace } from '../state/place.ts';
import { builtinKey, FlowScope, type ValueFacts } from '../state/scope.ts';
import { walkSteps } from './step.ts';

/** Walks a sequence that has a scope of its own. Gives what it returns. */
export function walkCall(
  call: Call,
  caller: FlowPlace,
  afterSteps?: (inside: FlowPlace) => void,
): ValueFacts | undefined {
  const { root, server, fleet } = caller.analysis;
  const outer = caller.host ? new FlowScope('host variables', root, fleet.variables(caller.host.depth)) : server;
  const place = { ...caller, scope: new FlowScope('call', outer, new Map(), caller.scope) };
  // `on-fail = "NAME"` puts `error` in scope, whichever way that sequence is written.
  const errors = caller.scope.chain().flatMap(({ writes }) => writes.get(builtinKey('error')) ?? []);
  place.scope.writes.set(builtinKey('error'), errors.reverse());

  const given = new Map<string, ValueFacts>();
  for (const binding of call.with) {
    const input = call.inputs.find(({ name }) => name === binding.name);
    const facts = readValue(binding.value, caller, input?.optional || input?.default !== undefined);
    if (facts.secret) binding.secret = true;
    given.set(binding.name, facts);
  }
  defineAll(
    call.inputs.map((input) => inputDefinition(input, () => argumentFacts(input, given.get(input.name), place))),
    place,
  );
  declareAll(call.variables, place, 'variable');
  const inside = withEnv(call.env, place);
  walkSteps(call.steps, inside);
  afterSteps?.(inside);

  return call.returns && readValue(call.returns, inside);
}

function argumentFacts(input: Input, given: ValueFacts | undefined, place: FlowPlace): ValueFacts {
  const own = inputFacts(input, { ...place, isInInputs: true });
  if (!given) return own;
  const present = own.present === undefined ? undefined : given.present;
  return { ...own, present, literal: given.literal, secret: own.secret || given.secret };
}

import type { Call, Input } from '../../../../program/index.ts';
import { readValue } from '../expressions/read.ts';
import { declareAll, inputContent } from '../names/bind.ts';
import { define, inputDefinition } from '../names/define.ts';
import { builtinKey, type Content, Scope } from '../names/scope.ts';
import type { Place } from '../place.ts';
import { withEnv } from './body.ts';
import { walkSteps } from './step.ts';

/** Walks a sequence that has a scope of its own. Gives what it returns. */
export function walkCall(call: Call, caller: Place): Content | undefined {
  const { root, server, fleet } = caller.analysis;
  const outer = caller.host ? new Scope('host variables', root, fleet.variables(caller.host.depth)) : server;
  const place = { ...caller, scope: new Scope('call', outer, new Map(), caller.scope) };
  // `on-fail = "NAME"` puts `error` in scope, whichever way that sequence is written.
  const errors = caller.scope.chain().flatMap(({ slots }) => slots.get(builtinKey('error')) ?? []);
  place.scope.slots.set(builtinKey('error'), errors.reverse());

  const given = new Map<string, Content>();
  for (const binding of call.with) {
    const input = call.inputs.find(({ name }) => name === binding.name);
    const content = readValue(binding.value, caller, input?.optional || input?.default !== undefined);
    if (content.secret) binding.secret = true;
    given.set(binding.name, content);
  }
  define(
    call.inputs.map((input) => inputDefinition(input, () => contentOf(input, given.get(input.name), place))),
    place,
  );
  declareAll(call.variables, place, 'variable');
  const inside = withEnv(call.env, place);
  walkSteps(call.steps, inside);

  return call.returns && readValue(call.returns, inside);
}

function contentOf(input: Input, given: Content | undefined, place: Place): Content {
  const own = inputContent(input, place);
  if (!given) return own;
  const present = own.present === undefined ? undefined : given.present;
  return { ...own, present, literal: given.literal, secret: own.secret || given.secret };
}

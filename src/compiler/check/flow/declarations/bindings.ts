import type { Binding, Input } from '../../../../program/index.ts';
import { readAll, readValue } from '../expressions/read.ts';
import { inputOrigin } from '../names/origins.ts';
import { declare } from '../names/writes.ts';
import type { FlowPlace } from '../state/place.ts';
import type { ValueFacts } from '../state/scope.ts';
import type { DeclarationKind } from '../state/unused-names.ts';

/** Declares each in turn, so that it sees those before it. */
export function declareAll(bindings: Binding[], place: FlowPlace, as?: DeclarationKind): void {
  for (const binding of bindings) declare(binding, readBinding(binding, place), place, as);
}

export function readBinding(binding: Binding, place: FlowPlace): ValueFacts {
  const facts = readValue(binding.value, place);
  if (facts.secret) binding.secret = true;
  return facts;
}

/** What is known of an input that the operator gives. */
export function inputFacts(input: Input, place: FlowPlace): ValueFacts {
  readAll(place, input.command);
  const fallback = input.default && readValue(input.default, place);
  return {
    input,
    origins: [inputOrigin(input)],
    present: input.optional && !fallback ? place.analysis.paths.logic.unknown() : undefined,
    choices: input.type === 'string' ? input.choices : undefined,
    secret: (input.secret && !input.secretInParts) || fallback?.secret,
  };
}

/** Checks an `env` table, and gives the place of what runs under it. */
export function withEnv(env: Binding[] | undefined, outer: FlowPlace): FlowPlace {
  if (!env?.length) return outer;
  const place = { ...outer, env: [env, ...outer.env] };
  for (const binding of env) readBinding(binding, place);
  return place;
}

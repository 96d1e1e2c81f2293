import type { Binding, Input, Span, Step } from '../../../../program/index.ts';
import { append } from '../../../append.ts';
import { race } from '../../../diagnostics/catalogue/flow.ts';
import { readValue } from '../expressions/read.ts';
import { rivals } from '../paths/lanes.ts';
import { ALWAYS } from '../paths/logic.ts';
import { type Place, spanOf } from '../place.ts';
import { inputOrigin } from './origins.ts';
import { type Content, isVariableKey, Scope, type Write } from './scope.ts';

export type Declared = 'input' | 'variable' | 'step variable';

/** The same place with a scope of its own for names that end with it. */
export const withVariables = (place: Place): Place => ({ ...place, scope: new Scope('variables', place.scope) });

/** Gives a name its value from the start of the innermost scope. With `as`, it is expected to be used. */
export function declare(
  { name, at }: { name: string; at?: Span },
  content: Content,
  place: Place,
  as?: Declared,
): void {
  const { usage, unresolved } = place.analysis;
  const write = { ...content, when: ALWAYS, at, onUse: as && at && usage.expect(name, as, at) };
  append(place.scope.slots, name, write);
  unresolved.noteWrite(name, write, place.scope, place);
}

/** Declares each in turn, so that it sees those before it. */
export function declareAll(bindings: Binding[], place: Place, as?: Declared): void {
  for (const binding of bindings) declare(binding, readBinding(binding, place), place, as);
}

export function readBinding(binding: Binding, place: Place): Content {
  const content = readValue(binding.value, place);
  if (content.secret) binding.secret = true;
  return content;
}

/** What is known of an input that the operator gives. */
export function inputContent(input: Input, place: Place): Content {
  const fallback = input.default && readValue(input.default, place);
  return {
    origins: [inputOrigin(input)],
    present: input.optional && !fallback ? place.analysis.paths.logic.unknown() : undefined,
    choices: input.type === 'string' ? input.choices : undefined,
    secret: input.secret || fallback?.secret,
  };
}

/** Logs that a step gives a value here. Until it is stored, no read sees it. */
export function logWrite(content: Content, at: Span | undefined, place: Place, step: Step | undefined): Write {
  const { when, gate, lane, host } = place;
  return place.analysis.paths.log({ ...content, when, gate, lane, host, at, step });
}

export function store(key: string, write: Write, place: Place): void {
  const scope = place.scope.target(key);
  const earlier = scope.slots.get(key) ?? [];
  earlier[0]?.onUse?.();
  if (place.lane && !write.foreseen && isVariableKey(key)) refuseRace(key, write, earlier, place);
  append(scope.slots, key, write);
  if (!write.foreseen) place.analysis.unresolved.noteWrite(key, write, scope, place);
}

/** What `set`, `capture`, `extract` and `prompt` do. */
export function assign({ name, at }: { name: string; at?: Span }, content: Content, place: Place): void {
  store(name, logWrite(content, at ?? place.step?.at, place, place.step), place);
}

function refuseRace(name: string, write: Write, earlier: Write[], place: Place): void {
  const { paths, diagnostics } = place.analysis;
  const rival = earlier
    .slice(-64)
    .find(
      (other) =>
        !other.foreseen &&
        rivals(other.lane, write.lane) &&
        paths.possible(paths.logic.and(other.when, write.when), place.lane),
    );
  if (!rival) return;
  diagnostics.report(race(name), spanOf(write, place), [
    { message: 'the other sets it here', at: spanOf(rival, place) },
  ]);
}

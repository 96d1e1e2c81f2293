// What may stand in a `${{ }}`, in a `{…}` and in a template's tags.
import { FUNCTION_SIGNATURES, METHOD_SIGNATURES } from '../../../compiler/expressions/language/signatures.ts';
import { CONSTANTS } from '../../../compiler/expressions/language/vocabulary.ts';
import { MODIFIERS, WITH_ARGUMENT } from '../../../compiler/expressions/placeholders.ts';
import { fieldOf, isNumber } from '../../../compiler/expressions/types/types.ts';
import { type NameInSight, PROBE } from '../../../compiler/names-in-sight.ts';
import { operationNamed } from '../../../operations/all.ts';
import type { Type } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { INTEGER } from '../../../program/type.ts';
import { own } from '../../../values/operators.ts';
import { closersOf } from '../../position/closers.ts';
import { beforeField, operandAtEnd, pathAtEnd } from '../../position/holes.ts';
import { fieldVocabulary } from '../common/fields.ts';
import { LETTERS, type Meaning, type Vocabulary } from '../common/meaning.ts';
import type { SightAnswer } from './inquiry.ts';
import { lineOfFact, lineOfHole } from './manual.ts';
import { spellType } from './spell-type.ts';

export const READ_OF_PROBE = `\${{ ${PROBE} }}`;

const SOURCES: Record<NameInSight['source'], string> = {
  input: 'An input.',
  variable: 'A variable.',
  host: 'A variable of the host.',
  loop: 'From the loop around.',
  step: 'Set by a step.',
  'built-in': 'Built in.',
};
/** The functions that dialects are translated to, which nobody writes. */
const INTERNAL = /^(?:Python|Jinja)\.|^allot$/;

/** `code` is what the expression holds before the cursor, and `ask` compiles another in its place. */
export async function expressionVocabulary(
  code: string,
  sight: SightAnswer,
  ask: (probe: string) => Promise<SightAnswer | undefined>,
): Promise<Vocabulary> {
  const letter = LETTERS.identifier;
  const object = beforeField(code);
  if (object === undefined)
    return { letter, meanings: [...parametersIn(code), ...variablesOf(sight), ...functionsBelow('')] };
  const path = pathAtEnd(object);
  const known = path && (fieldsAlong(path, sight, membersOf) ?? nonEmpty(functionsBelow(`${path.join('.')}.`)));
  if (known) return fieldVocabulary(code, known);
  // It is a call's result or a function's parameter, which only the type checker knows.
  const typeOf = async (start: string): Promise<Type | undefined> =>
    (await ask(`\${{ ${start}.${PROBE}${closersOf(start, 'expression')} }}`))?.owner;
  // All that stands before it may be no expression yet, as with half a `? :`.
  const owner = (await typeOf(object)) ?? (await typeOf(operandAtEnd(object)));
  return fieldVocabulary(code, owner ? membersOf(owner) : []);
}

/** Jinja has methods of its own, so only fields are offered. */
export function jinjaVocabulary(code: string, ownNames: Meaning[], sight: SightAnswer): Vocabulary {
  const object = beforeField(code);
  if (object === undefined) return { letter: LETTERS.identifier, meanings: [...ownNames, ...variablesOf(sight)] };
  return fieldVocabulary(code, fieldsAlong(pathAtEnd(object) ?? [], sight, fieldsOf) ?? []);
}

/** `written` is what the `{…}` holds before the cursor. */
export function placeholderVocabulary(written: string, sight: SightAnswer): Vocabulary {
  const [word = '', ...modifiers] = written.split(':').reverse();
  // A format follows `now:`, and after a word that is no modifier the braces are another program's.
  if (!modifiers.every((modifier) => MODIFIERS.includes(modifier)))
    return { letter: LETTERS.identifier, meanings: modifiers[0] === 'env' ? envNames(sight) : [] };
  const functions = [...MODIFIERS, ...WITH_ARGUMENT].map((name) => ({ ...functionNamed(name), suffix: ':' }));
  // A hole takes no field, so a built-in table is of no use in it.
  const variables = sight.variables.filter(
    ({ source, type }) => source !== 'built-in' || !/table|unknown/.test(type.is),
  );
  // The compiler spells every name with `_`, and an editor would drop `log_dir` once `log-` is typed.
  const asTyped = variablesOf({ ...sight, variables }).map((variable) =>
    word.includes('-') ? { ...variable, name: variable.name.replace(/(?<=[^_])_(?=[^_])/g, '-') } : variable,
  );
  return { letter: LETTERS.name, meanings: [...asTyped, ...functions, functionNamed('uuid')] };
}

export const variablesOf = (sight: SightAnswer): Meaning[] =>
  sight.variables.map((variable) => {
    const { name, source, step, isSecret } = variable;
    const description = source === 'built-in' ? lineOfHole(name) : variable.description;
    const origin = step?.name === undefined ? SOURCES[source] : `Set by the step \`${step.name}\`.`;
    const about = [origin, isSecret && 'It is secret.', description].filter(Boolean).join(' ');
    return { ...typedMeaning(variable, sight), about };
  });

const typedMeaning = ({ name, type, places }: NameInSight, { onDisk }: SightAnswer): Meaning => ({
  name,
  kind: 'variable',
  type: spellType(type),
  places: places.map(onDisk),
});

const nonEmpty = (meanings: Meaning[]): Meaning[] | undefined => (meanings.length > 0 ? meanings : undefined);

/** What follows a path such as `facts.os`. Nothing if it does not start with a name in sight. */
function fieldsAlong(path: string[], sight: SightAnswer, partsOf: (type: Type) => Meaning[]): Meaning[] | undefined {
  const named = (names: NameInSight[], name = ''): NameInSight | undefined =>
    names.find((each) => each.name === canonicalName(name));
  const variable = named(sight.variables, path[0]);
  const builtin = variable?.source === 'built-in' ? variable.name : undefined;
  if (builtin === 'env' && path.length === 1) return envNames(sight);
  if (builtin === 'steps' && path.length === 1)
    return sight.records.map((record) => ({ ...typedMeaning(record, sight), about: 'The result of a step.' }));
  const [start, keys] =
    builtin === 'steps' ? [named(sight.records, path[1]), path.slice(2)] : [variable, path.slice(1)];
  if (!start) return undefined;
  const type = keys.reduce<Type | undefined>((outer, key) => outer && fieldOf(outer, key), start.type);
  const body = builtin === 'steps' && keys.length === 0 ? start.step?.body : undefined;
  const results = body?.action === 'operation' ? operationNamed(body.operation).result : {};
  const lineOf = (name: string): string | undefined =>
    builtin === 'facts' ? lineOfFact(keys[0] ?? name) : own(results, name)?.help;
  return (type ? partsOf(type) : []).map((part) =>
    part.kind === 'field'
      ? {
          ...part,
          about: lineOf(part.name) ?? `A field of \`${path.join('.')}\`.`,
          places: start.places.map(sight.onDisk),
        }
      : part,
  );
}

const fieldsOf = (type: Type): Meaning[] =>
  Object.entries(type.is === 'table' ? type.fields : {}).map(([name, field]) => ({
    name,
    kind: 'field',
    type: spellType(field),
  }));

function membersOf(type: Type): Meaning[] {
  const { String: ofText, Array: ofList, Number: ofNumber } = METHOD_SIGNATURES;
  const methods = type.is === 'string' ? ofText : type.is === 'list' ? ofList : isNumber(type) ? ofNumber : [];
  const hasLength = type.is === 'string' || type.is === 'list';
  return [
    ...fieldsOf(hasLength ? { is: 'table', fields: { length: INTEGER } } : type),
    ...[...methods].map(([name, signature]): Meaning => ({ name, kind: 'function', type: signature })),
  ];
}

/** With no prefix, the plain functions and the names such as `Math`. */
function functionsBelow(prefix: string): Meaning[] {
  const names = [...FUNCTION_SIGNATURES.keys(), ...Object.keys(CONSTANTS)];
  return names
    .filter((name) => name.startsWith(prefix) && !INTERNAL.test(name))
    .map((whole) => whole.slice(prefix.length).replace(/\..*/, ''))
    .map((name) => ({ ...functionNamed(prefix + name), name }));
}

const functionNamed = (name: string): Meaning => ({
  name,
  kind: 'function',
  type: FUNCTION_SIGNATURES.get(name),
  about: lineOfHole(name),
});

const parametersIn = (code: string): Meaning[] =>
  [...code.matchAll(/(?:(\w+)|\(([\w\s,[\]{}]*)\))\s*=>/g)]
    .flatMap(([, one, several]) => (one ?? several ?? '').match(/\w+/g) ?? [])
    .map((name) => ({ name, kind: 'variable', about: 'A parameter of the function around.' }));

/** Those of the editor's own environment are not the run's. */
const envNames = ({ loaded, onDisk }: SightAnswer): Meaning[] =>
  [...(loaded.document.fields.env?.keys ?? [])].map(([name, at]) => ({
    name,
    kind: 'variable',
    type: 'string',
    about: "From the scenario's `env`.",
    places: [onDisk(at)],
  }));

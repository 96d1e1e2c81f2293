// The functions that Ansible gives every template.
import { JinjaError, UndefinedUse } from '../../jinja/errors.ts';
import { FunctionTable } from '../../jinja/library/signatures.ts';
import type { CallArguments } from '../../jinja/syntax/tree.ts';
import { repr, str } from '../../jinja/values/print.ts';
import { asText, isTrue } from '../../jinja/values/take.ts';
import { Callable, type JinjaValue, Undefined } from '../../jinja/values/value.ts';
import { LimitError, RunError } from '../../values/errors.ts';
import { Moment, pythonStrftime } from './filters/moments.ts';
import type { LookupContext } from './lookups/definition.ts';
import { lookupNamed } from './lookups/index.ts';

/** Undefined if it has failed, and was told to ignore that. */
function runLookup(context: LookupContext, given: CallArguments<JinjaValue>): JinjaValue[] | undefined {
  const [name = null, ...terms] = given.args;
  const options = new Map([...given.named].filter(([key]) => !['errors', 'wantlist', 'allow_unsafe'].includes(key)));
  const errors = given.named.get('errors') ?? 'strict';
  const lookup = lookupNamed(asText(name), options);
  // Printing fails for a term that is undefined.
  repr(terms);
  context.distrust();
  try {
    return lookup(terms, options, context);
  } catch (error) {
    const isOwnFault = error instanceof RunError || (error instanceof JinjaError && !(error instanceof UndefinedUse));
    if (!isOwnFault || error instanceof LimitError || (errors !== 'ignore' && errors !== 'warn')) throw error;
    // A warning belongs to no task, so nothing could hide the cause under `no_log`.
    if (errors === 'warn')
      context.controller.warn(`the lookup \`${str(name)}\` has failed; to see why, leave out \`errors\``);
    return undefined;
  }
}

const query = (context: LookupContext, given: CallArguments<JinjaValue>): JinjaValue[] =>
  runLookup(context, given) ?? [];

/** Texts are joined with commas, and one item of another kind stands alone. */
function lookup(context: LookupContext, given: CallArguments<JinjaValue>): JinjaValue {
  if (isTrue(given.named.get('wantlist'))) return query(context, given);
  const found = runLookup(context, given);
  if (!found?.length) return found ?? null;
  if (found.every((item) => typeof item === 'string')) return found.join(',');
  return found.length === 1 ? (found[0] ?? null) : found;
}

function now(_: LookupContext, isUtc: JinjaValue = false, format: JinjaValue = null): JinjaValue {
  if (isTrue(format)) return pythonStrftime(new Date(), asText(format), { isUtc: isTrue(isUtc) });
  return isTrue(isUtc) ? new Moment(Date.now()) : Moment.local(new Date());
}

export const PLAY_FUNCTIONS = new FunctionTable<JinjaValue>(
  {
    'lookup *': lookup,
    'query|q *': query,
    'now utc? fmt?': now,
    'undef hint?': (_: LookupContext, hint: JinjaValue = 'this must be given another value') =>
      new Undefined(str(hint)),
  },
  (name) => `function \`${name}()\``,
);

export function playFunction(name: string, context: () => LookupContext): Callable | undefined {
  return PLAY_FUNCTIONS.has(name) ? new Callable((given) => PLAY_FUNCTIONS.call(name, given, context())) : undefined;
}

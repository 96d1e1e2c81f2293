import { canonicalName } from '../../../runtime/program/name.ts';
import { toDuration } from '../../../runtime/values/convert.ts';
import { tableAt } from '../../read/build.ts';
import { entriesOf, type Node, type ScalarNode } from '../../read/node.ts';
import { bare, data, draftOf, expression, text } from '../go-template/document.ts';
import { goDuration } from '../go-template/duration.ts';
import { tidySteps } from '../go-template/tidy.ts';
import { type Code, constant, js, named } from '../go-template/values/code.ts';
import { asList, asNumber } from '../go-template/values/convert.ts';
import { Fields } from '../kit/fields.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import { linesOf } from './outputs.ts';
import type { Locals, Plan } from './plan.ts';

/** `{ items, var }` is one list. Any other table names several, and `as` may rename them. */
export function forEach(node: Node | undefined, plan: Plan, outer: Locals): { loop?: DraftTable; locals: Locals } {
  if (!node) return { locals: outer };
  const locals = { ...outer };
  const listFor = (name: string, source: Node): Draft => {
    const value = data(source, plan.scope(outer));
    const list = value.kind === 'text' ? linesOf(value) : value.kind === 'table' ? value : asList(value);
    locals[canonicalName(name)] = named(name, list.item ?? { kind: 'any' });
    return list.items ? draftOf(list, source.span) : bare(list, source.span);
  };
  if (node.kind !== 'table' || node.keys.has('items')) {
    const fields =
      node.kind === 'table' ? new Fields(node, '`for_each`', ['items', 'var'], plan.context.diagnostics) : undefined;
    const name = fields?.scalar('var')?.text ?? 'item';
    return {
      loop: { for_each: listFor(name, fields?.get('items') ?? node), as: name === 'item' ? undefined : name },
      locals,
    };
  }
  const renamed = new Map(entriesOf(tableAt(node, 'as')).map(({ key, node }) => [(node as ScalarNode).text, key]));
  const axes = entriesOf(node).filter(({ key }) => key !== 'as');
  for (const [list, name] of renamed)
    if (!node.keys.has(list))
      plan.error(
        `\`${name}\` stands for \`${list}\`, which is no list of this loop`,
        `the lists are ${axes.map(({ key }) => key).join(', ')}`,
        node.keys.get('as') ?? node.span,
      );
  const matrix = new Map(
    axes.map(({ key, node }) => [renamed.get(key) ?? key, listFor(renamed.get(key) ?? key, node)]),
  );
  return { loop: { matrix }, locals };
}

const RETRY_KEYS = ['attempts', 'delay', 'backoff', 'max_delay', 'on_retry'] as const;

/** `handler` translates `on_retry`, given the names that it sees. */
export async function retry(
  node: Node | undefined,
  plan: Plan,
  locals: Locals,
  handler: (node: Node, locals: Locals) => Promise<DraftTable[] | undefined>,
): Promise<Draft> {
  const scope = plan.scope(locals);
  if (!node || node.kind === 'scalar') return node && text(node, scope);
  const fields = new Fields(node, '`retry`', RETRY_KEYS, plan.context.diagnostics);
  const duration = (key: 'delay' | 'max_delay'): [Draft, Code | undefined] => {
    const written = fields.scalar(key);
    if (!written) return [undefined, undefined];
    const { text: spelt } = goDuration(written);
    const seconds = /^[\d.]+(ms|s|m|h)?$/.test(spelt)
      ? constant(toDuration(spelt, key) / 1000)
      : js.number`parseFloat(${data(written, scope)})`;
    return [text(goDuration(written), scope), seconds];
  };
  const [[delay, first = constant(0)], [longest, most]] = [duration('delay'), duration('max_delay')];
  const [attempts, backoff, onRetry] = [fields.scalar('attempts'), fields.scalar('backoff'), fields.get('on_retry')];
  const factor =
    { exponential: 2, linear: 1, constant: 1, fixed: 1, none: 1 }[backoff?.text ?? 'none'] ?? Number(backoff?.text);
  if (backoff && !(factor >= 1))
    plan.error(
      `\`backoff\` cannot be \`${backoff.text}\``,
      'write exponential, linear, fixed or a factor',
      backoff.span,
    );
  const isLinear = backoff?.text === 'linear';
  const grown = isLinear
    ? js.number`${first} * attempt`
    : factor > 1
      ? js.number`${first} * ${constant(factor)} ** (attempt - 1)`
      : first;
  const names = {
    retry_count: js.number`attempt`,
    retry_max: attempts ? asNumber(data(attempts, scope)) : constant(3),
    retry_delay: most ? js.number`Math.min(${grown}, ${most})` : grown,
    error_message: js.text`error.message`,
  };
  return {
    attempts: attempts && text(attempts, scope),
    delay: isLinear ? expression(grown) : delay,
    backoff: factor > 1 ? factor : undefined,
    max_delay: longest,
    on_retry: onRetry && tidySteps((await handler(onRetry, { ...locals, ...names })) ?? []),
  };
}

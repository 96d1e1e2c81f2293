import type { Node, TemplatePart } from '../../files/documents/node.ts';
import type { Binding, Expr, InputShape, Span } from '../../program/index.ts';
import { allExpressions } from '../../program/walk.ts';
import { exprOfValue } from '../../values/constants.ts';
import { convertInput } from '../../values/input.ts';
import { DECIMAL, spelled } from '../../values/spelling.ts';
import type { Value } from '../../values/value.ts';
import { inDependencyOrder } from '../dependency-order.ts';
import { templateTooLarge } from '../diagnostics/catalogue/templates.ts';
import { LIMITS } from '../limits.ts';
import { variablesRead } from '../program-queries.ts';
import { namedEntries } from './bindings.ts';
import type { Place } from './context.ts';
import { plainName } from './templates/holes.ts';
import { definedHole } from './templates/splice.ts';
import { tokenize } from './templates/tokens.ts';
import { checkNow, joinTokens, lowerData } from './values.ts';

/** Lowers `[variables.defined]`, and notes which of them commands splice in as code. */
export function lowerDefined(place: Place): Binding[] {
  const { document, options, spliceable } = place.lowering;
  const bindings = namedEntries(document.fields.variables?.fields.defined, place).map(({ name, keySpan: at, node }) => {
    const given = options.overrides.get(name);
    if (given !== undefined) return { name, value: replacement(name, given, node, at, place), at };
    if (node.kind !== 'scalar' || typeof node.value === 'number' || node.value === null)
      return { name, value: lowerData(node, place), at };
    const tokens = tokenize(node, place);
    if (!isSpliceable(tokens)) return { name, value: lowerData(node, place), at };
    spliceable.set(name, { node, tokens });
    const value =
      typeof node.value === 'string'
        ? joinTokens(node, tokens, (token) => definedHole(name, node, token, place))
        : lowerData(node, place);
    return { name, value, at };
  });
  limitExpansion(bindings, place);
  return bindings;
}

/** Empty text is not spliced, so that it cannot widen a path; a lone hole is simply this variable's value. */
function isSpliceable(tokens: TemplatePart[]): boolean {
  const [only] = tokens;
  if (!only || tokens.length > 1) return tokens.length > 1;
  const shapesWords = only.is === 'hole' && only.modifiers.some((name) => ['words', 'raw', 'optional'].includes(name));
  return only.is === 'text' || shapesWords || plainName(only) !== undefined;
}

/** `--var` text takes the type of the value that it replaces. */
function replacement(name: string, given: Value, node: Node, at: Span, place: Place): Expr {
  const type = typeFor(given, node);
  // `version = 1.2` may well be replaced by `1.2.3`.
  if (type === 'number' && typeof given === 'string')
    return exprOfValue(DECIMAL.test(given) && !/^0\d/.test(given) ? spelled(given) : given, at);
  const [first] = node.kind === 'list' ? node.items : [];
  const shape = { type, items: first && { type: typeFor('', first) }, written: name };
  return exprOfValue(checkNow(() => convertInput(shape, given, { origin: '--var' }), at, place) ?? given, at);
}

function typeFor(given: Value, node: Node): InputShape['type'] {
  if (node.kind !== 'scalar') return node.kind === 'list' ? 'list' : 'object';
  const isComputed = node.value === null || /^\$\{\{.*\}\}$/s.test(node.text);
  const text = String(given);
  if (typeof node.value === 'boolean' || (isComputed && /^(true|false)$/.test(text))) return 'boolean';
  return typeof node.value === 'number' || (isComputed && DECIMAL.test(text)) ? 'number' : 'string';
}

/** Refuses variables that double one another until nothing could hold them, or that are chained too deep to follow. */
function limitExpansion(bindings: Binding[], { lowering }: Place): void {
  const byName = new Map(bindings.map((binding) => [binding.name, binding]));
  const reads = (binding: Binding): Binding[] => variablesRead(binding.value).flatMap((name) => byName.get(name) ?? []);
  const measured = new Map<Binding, { size: number; depth: number }>();
  // Flow analysis reports a cycle.
  const inOrder = inDependencyOrder(bindings, reads, (chain) => {
    for (const { name } of chain) lowering.spliceable.delete(name);
  });
  const refused = new Set<Binding>();
  const refuse = (binding: Binding): void => {
    refused.add(binding);
    lowering.spliceable.delete(binding.name);
  };
  for (const binding of inOrder) {
    // One that is made of a refused one would go on doubling.
    if (reads(binding).some((read) => refused.has(read))) {
      refuse(binding);
      continue;
    }
    const parts = reads(binding).map((read) => measured.get(read) ?? { size: 0, depth: 0 });
    const own = allExpressions(binding.value).reduce(
      (sum, expr) => sum + (expr.kind === 'literal' ? String(expr.value).length : 1),
      0,
    );
    const size = parts.reduce((sum, part) => sum + part.size, own);
    const depth = parts.reduce((deepest, part) => Math.max(deepest, part.depth + 1), 0);
    const limit =
      size > LIMITS.templateCharacters
        ? `${LIMITS.templateCharacters} characters`
        : depth > LIMITS.variableDepth && `${LIMITS.variableDepth} levels of variables`;
    measured.set(binding, { size, depth });
    if (!limit || !binding.at) continue;
    lowering.report(templateTooLarge(binding.name, limit), binding.at);
    refuse(binding);
  }
}

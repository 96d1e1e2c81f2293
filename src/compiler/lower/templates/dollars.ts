import { type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import { dollarWithoutShell } from '../../diagnostics/catalogue/templates.ts';
import type { Place } from '../context.ts';
import { isDeclared } from '../imported-names.ts';

/** Refuses `${root}` written for `{root}` in a path, a URL or an env value. In a command, the shell lexer finds it. */
export function refuseDollarNames(node: ScalarNode, place: Place): void {
  if (node.verbatim) return;
  // What stands inside `${{ }}` is an expression, whose template strings have this form too.
  for (const { 0: written, 1: name, index } of node.text.matchAll(/\$\{\{.*\}\}|\$\{([A-Za-z_][\w-]*)\}/gs)) {
    if (!name || !isDeclared(name, node.span, place) || place.env.has(name)) continue;
    place.lowering.report(dollarWithoutShell(name), spanWithin(node, index, written.length));
  }
}

import { BUILTIN_NAMES } from '../../../program/expression.ts';
import type { Span } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import type { Message } from '../../../values/message.ts';
import { nearest } from '../../../values/nearest.ts';
import * as messages from '../../diagnostics/catalogue/templates.ts';
import { MODIFIERS, NAME, WITH_ARGUMENT } from '../../expressions/placeholders.ts';
import type { Place } from '../context.ts';
import { isDeclared } from '../imported-names.ts';

/** `{host.name}`, `{list[0]}` */
const FIELD = /^([A-Za-z_][\w-]*)(\.[A-Za-z_]\w*|\[\d+\])+$/;
/** The other built-in names are too common in jq and awk. */
const BUILTINS_WITH_FIELDS: readonly string[] = BUILTIN_NAMES.filter(
  (name) => !['args', 'os', 'result', 'error'].includes(name),
);
/** `{port:-80}`, `{env:PORT:-80}` */
const SHELL_FALLBACK = /^(env:)?([A-Za-z_][\w-]*):-(.*)$/;

/** What to say about braces that are no placeholder, but were probably meant as one. */
export function doubtAbout(
  written: string,
  body: string,
  spacedName: string | undefined,
  at: Span,
  place: Place,
): Message | undefined {
  const meant = spacedName ? isDeclared(spacedName, at, place) && `{${spacedName}}` : expressionMeant(body, at, place);
  return meant ? messages.lookalikeHole(written, meant) : misspeltModifier(body, at, place);
}

function expressionMeant(body: string, at: Span, place: Place): string | undefined {
  const root = FIELD.exec(body)?.[1];
  if (root && (isDeclared(root, at, place) || BUILTINS_WITH_FIELDS.includes(root))) return `\${{ ${body} }}`;
  const [, fromEnv, name, fallback] = SHELL_FALLBACK.exec(body) ?? [];
  if (!name || !(fromEnv || isDeclared(name, at, place))) return undefined;
  return `\${{ ${fromEnv ? `env.${name}` : canonicalName(name)} ?? ${JSON.stringify(fallback)} }}`;
}

function misspeltModifier(body: string, at: Span, place: Place): Message | undefined {
  const words = body.split(':');
  const subject = words.pop() ?? '';
  const unknown = words.find((word) => !MODIFIERS.includes(word) && word !== 'env');
  if (!unknown || ![...words, subject].every((word) => NAME.test(word))) return undefined;
  const near = nearest(unknown, [...MODIFIERS, ...WITH_ARGUMENT]);
  // jq's `{name:value}` has this shape too, so it takes a sign that scc was meant.
  const isMeant =
    isDeclared(subject, at, place) || (near !== undefined && (unknown.length > 4 || unknown.toLowerCase() === near));
  const whole = [...MODIFIERS].find((name) => name.startsWith(unknown));
  return isMeant ? messages.unknownModifier(unknown, near ?? whole) : undefined;
}

import type { TemplatePart } from '../../../files/documents/node.ts';
import { type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import type { Expr } from '../../../program/index.ts';
import * as messages from '../../diagnostics/catalogue/templates.ts';
import type { CommandPiece, SplicedFrom } from '../../shell/source.ts';
import { filePlace, isShadowed, type Lowering, type Place } from '../context.ts';
import { isOutOfSight, nameAt } from '../imported-names.ts';
import { refuseDollarNames } from './dollars.ts';
import { plainName, spanOf, tokenValue } from './holes.ts';
import { tokenize } from './tokens.ts';

const PATH_WITH_SPACE = /^(?:~|\.{0,2})\/[^'"\\\s]* +[^-\s][^'"\\]*$/;
const SHELL_SYNTAX = /^~|[\s$*?'"]/;

/** A template's text and holes, with the literal text of each defined variable spliced in. */
export function piecesOf(node: ScalarNode, place: Place, use: 'code' | 'argument' | 'path' = 'path'): CommandPiece[] {
  const { lowering } = place;
  const pieces: CommandPiece[] = [];
  const add = (source: ScalarNode, tokens: TemplatePart[], owners: string[], splicedFrom?: SplicedFrom): void => {
    if (use === 'path') refuseDollarNames(source, place);
    for (const token of tokens) {
      const name = nameIn(source, plainName(token), place);
      // Inside a defined variable, a name means the file's own whatever stands around the command.
      const isFileName = name !== undefined && (owners.length > 0 || !isShadowed(name, place));
      const defined = name === undefined || owners.includes(name) ? undefined : lowering.spliceable.get(name);
      const isBareCode = use === 'code' && owners.length === 0 && defined !== undefined && !isInQuotes(source, token);
      const written = source.text.slice(token.start + 1, token.end - 1);
      if (defined && isFileName) {
        if (isBareCode && PATH_WITH_SPACE.test(defined.node.text))
          lowering.report(messages.pathWithSpace(written), spanOf(source, token));
        if (place.isOnHosts && owners.length === 0) lowering.splicedOnHosts.add(name);
        lowering.spliced.push(name);
        add(defined.node, defined.tokens, [...owners, name], splicedFrom ?? { written, at: spanOf(source, token) });
        continue;
      }
      const piece = pieceOf(source, token, owners.at(-1), place);
      if (isBareCode && 'value' in piece && SHELL_SYNTAX.test(defined.node.text))
        lowering.unspliced.set(piece.value, written);
      pieces.push(splicedFrom && 'text' in piece ? { ...piece, splicedFrom } : piece);
    }
  };
  add(node, tokenize(node, place), []);
  return pieces;
}

/** None for a name that this text may not read, which is reported when its hole is lowered. */
const nameIn = ({ span }: ScalarNode, written: string | undefined, place: Place): string | undefined =>
  written === undefined || isOutOfSight(written, span, place) ? undefined : nameAt(written, span, place);

function pieceOf(node: ScalarNode, token: TemplatePart, owner: string | undefined, place: Place): CommandPiece {
  const { start, end } = token;
  if (token.is === 'text')
    return { text: node.text.slice(start, end), locate: (offset, length) => spanWithin(node, start + offset, length) };
  const value = owner === undefined ? tokenValue(node, token, place) : definedHole(owner, node, token, place);
  const at = spanOf(node, token);
  if (token.is === 'expression') {
    const splits = value.kind === 'call' && value.name === 'words';
    return { value, written: node.text.slice(start, end), at, modifier: splits ? 'words' : undefined };
  }
  const modifier = (['raw', 'words', 'optional'] as const).find((name) => token.modifiers.includes(name));
  return { value, written: node.text.slice(start + 1, end - 1), at, modifier };
}

/** A hole of a defined variable, as an expression that gives the same value anywhere in the run. */
export function definedHole(owner: string, node: ScalarNode, token: TemplatePart, place: Place): Expr {
  const { lowering } = place;
  const subject = token.is === 'hole' && token.argument === undefined ? nameIn(node, token.subject, place) : undefined;
  const isStable = subject !== undefined && lowering.fileNames.has(subject) && !isShadowed(subject, place);
  return isStable || token.is === 'text' ? tokenValue(node, token, place) : lift(owner, node, token, lowering);
}

function lift(owner: string, node: ScalarNode, token: TemplatePart, lowering: Lowering): Expr {
  const name = `${owner}#${token.start}`;
  const at = spanOf(node, token);
  if (!lowering.lifted.has(name))
    lowering.lifted.set(name, { name, value: tokenValue(node, token, filePlace(lowering)), at });
  return { kind: 'variable', name, at };
}

function isInQuotes({ text }: ScalarNode, { start }: TemplatePart): boolean {
  const lineBefore = text.slice(text.lastIndexOf('\n', start) + 1, start);
  return /["']/.test(lineBefore.replace(/"[^"]*"|'[^']*'/g, ''));
}

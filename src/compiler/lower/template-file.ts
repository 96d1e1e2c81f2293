import { readdirSync, readFileSync, statSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { DocumentFiles } from '../../files/documents/files.ts';
import { entriesOf, type ScalarNode } from '../../files/documents/node.ts';
import { expandHome } from '../../files/home.ts';
import { payloadPath } from '../../files/places.ts';
import type { Expr, Span, WriteAction } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import * as messages from '../diagnostics/catalogue/templates.ts';
import type { CommandPiece } from '../shell/source.ts';
import { isShadowed, type Place } from './context.ts';
import { lowerJinja } from './jinja/index.ts';
import { lowerPath } from './paths.ts';
import { literal, tokenValue } from './templates/holes.ts';
import { piecesOf } from './templates/splice.ts';
import { tokenize } from './templates/tokens.ts';
import { checkPlainTemplate, isJinjaFile, stretchesOf } from './templates/unfilled.ts';

/** In a candidate path: any text without a `/`. */
const WILDCARD = '\0';

/**
 * Compiles a `template` into the program. When its path holds values, every file that it could name is compiled, and
 * the run chooses among them.
 */
export function lowerTemplateFile(
  node: ScalarNode,
  syntax: string | undefined,
  place: Place,
): Pick<WriteAction, 'content' | 'templates'> | undefined {
  const { lowering } = place;
  const pieces = piecesOf(node, place);
  const patterns = pieces.reduce(
    (heads, piece) => heads.flatMap((head) => spellings(piece, place).map((tail) => head + tail)),
    [''],
  );
  if (patterns.some((pattern) => pattern.startsWith(WILDCARD)))
    return lowering.report(messages.templateFromValue(), node.span);
  const [first] = pieces;
  const start = first && 'text' in first ? first.locate(0, 1) : node.span;
  const base = posix.dirname(start.file);
  const folders = [resolve(lowering.options.folder, base)];
  if (!lowering.isImported(start)) folders.push(lowering.options.cwd);
  const found = new Map<string, string>();
  for (const pattern of patterns) {
    const matches = folders.flatMap((folder) => matchesOf(pattern, folder));
    if (matches.length === 0)
      return lowering.report(messages.templateNotFound(pattern.replaceAll(WILDCARD, '*')), node.span);
    for (const { path, file } of matches) {
      const earlier = found.get(path);
      if (!earlier) found.set(path, file);
      else if (earlier !== file && !readFileSync(earlier).equals(readFileSync(file)))
        lowering.report(messages.ambiguousTemplate(path), node.span);
    }
  }
  const templates = [...found.keys()].map((path) => payloadPath({ path, base }));
  const inside = { ...place, templateNamedAt: node.span };
  const options = [...found].map(([path, file]) => ({ path, content: render(file, syntax, node.span, inside) }));
  const isFixed = pieces.every((piece) => 'text' in piece);
  return { content: isFixed && options[0] ? options[0].content : choose(options, node, place), templates };
}

function spellings(piece: CommandPiece, place: Place): string[] {
  if ('text' in piece) return [piece.text];
  const { value } = piece;
  if (value.kind !== 'variable' || isShadowed(value.name, place)) return [WILDCARD];
  const inputs = entriesOf(place.lowering.document.fields.variables?.fields.required);
  const choices = inputs.find(({ key }) => canonicalName(key) === value.name)?.node.fields.choices;
  return choices?.items.map(({ text }) => text) ?? [WILDCARD];
}

function matchesOf(pattern: string, folder: string): { path: string; file: string }[] {
  const onDisk = (path: string): string => resolve(folder, expandHome(path));
  const stats = (path: string) => statSync(onDisk(path), { throwIfNoEntry: false });
  const paths = pattern.split(/(?<=\/)/).reduce(
    (heads, part) =>
      heads.flatMap((head) => {
        if (!stats(head)?.isDirectory()) return [];
        if (!part.includes(WILDCARD)) return [head + part];
        const slash = part.endsWith('/') ? '/' : '';
        const shape = new RegExp(`^${part.replace(/[^\w\0]/g, '\\$&').replaceAll(WILDCARD, '[^/]*')}$`);
        return readdirSync(onDisk(head))
          .sort()
          .flatMap((name) => (!name.startsWith('.') && shape.test(name + slash) ? [head + name + slash] : []));
      }),
    [''],
  );
  return paths.filter((path) => stats(path)?.isFile()).map((path) => ({ path, file: onDisk(path) }));
}

function render(file: string, syntax: string | undefined, at: Span, place: Place): Expr {
  const { options, diagnostics } = place.lowering;
  const source = new DocumentFiles(options.folder, options.cwd, diagnostics).read(file, at);
  if (!source) return literal('', at);
  if (syntax ? syntax === 'jinja' : isJinjaFile(file, source.text)) return lowerJinja(file, source, at, place);
  const node = source.scalar();
  const tokens = tokenize(node, place, true);
  if (!syntax && !node.text.includes('${{')) checkPlainTemplate(file, stretchesOf(node, tokens), place);
  return { kind: 'text', parts: tokens.map((token) => tokenValue(node, token, place)), at };
}

function choose(options: { path: string; content: Expr }[], node: ScalarNode, place: Place): Expr {
  const at = node.span;
  const path = (): Expr => ({ kind: 'text', parts: [lowerPath(node, place)], at });
  const complaint: Expr = {
    kind: 'text',
    parts: [literal('there was no template ', at), path(), literal(' when the scenario was compiled', at)],
    at,
  };
  return options.reduceRight<Expr>(
    (no, option) => ({
      kind: 'conditional',
      test: { kind: 'binary', operator: '===', left: path(), right: literal(option.path, at), at },
      yes: option.content,
      no,
      at,
    }),
    { kind: 'call', name: 'fail', args: [complaint], at },
  );
}

import type { SourceText } from '../../../files/documents/source.ts';
import { JinjaError } from '../../../jinja/errors.ts';
import { type OutsideRead, outsideReads } from '../../../jinja/reads.ts';
import type { JinjaPart, JinjaTree } from '../../../jinja/syntax/tree.ts';
import { builders } from '../../../program/builders.ts';
import type { Expr, Span } from '../../../program/index.ts';
import { faultyJinja } from '../../diagnostics/catalogue/templates.ts';
import type { Place } from '../context.ts';
import { literal, placedCopy } from '../templates/holes.ts';
import { JinjaFiles, namesGivenBy } from './files.ts';
import { variablesFor } from './variables.ts';

/** The template's text travels in the Program, where it stays readable, and is rendered with the values that it reads. */
export function lowerJinja(file: string, source: SourceText, at: Span, place: Place): Expr {
  const files = new JinjaFiles(file, source, at, place.lowering);
  const sourceOf = (name = ''): SourceText => files.sources.get(name) ?? source;
  try {
    files.load();
  } catch (error) {
    if (!(error instanceof JinjaError)) throw error;
    const { start = 0, length = 1 } = error.tag ?? {};
    place.lowering.report(
      faultyJinja(error.sentence, error.help),
      sourceOf(error.template).span(start, start + length),
    );
    place.lowering.hasGaps = true;
    return literal('', at);
  }
  const { main, find, sources } = files.templates;
  const templatesNamed = (tree: JinjaTree): [string, JinjaPart[]][] =>
    namesGivenBy(tree).map((name) => [name, find(name) ?? []]);
  const reads = outsideReads(main, find(main) ?? [], templatesNamed).map((read) => ({
    ...read,
    at: spanOfName(read, sourceOf(read.template)),
  }));
  const { call, list } = builders;
  return placedCopy(call('Jinja.render', list(sources.map(list)), variablesFor(reads, place)), at);
}

function spanOfName({ name, start }: OutsideRead, source: SourceText): Span {
  const word = new RegExp(`(?<![\\w.'"])${name}(?!\\w)`, 'g');
  word.lastIndex = start;
  const index = word.exec(source.text)?.index ?? start;
  return source.span(index, index + name.length);
}

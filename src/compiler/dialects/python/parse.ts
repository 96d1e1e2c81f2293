import { type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import * as atoms from '../../../jinja/atoms.ts';
import { JinjaError } from '../../../jinja/errors.ts';
import * as expressions from '../../../jinja/parser.ts';
import * as templates from '../../../jinja/template.ts';
import type { FormatField, JinjaTree, SourceLanguage } from '../../../jinja/tree.ts';
import { Untranslatable } from '../kit/faults.ts';

/** The parser's errors as those of a translation, placed in `node` when they name a tag. */
function withTranslationFaults<Result>(work: () => Result, node?: ScalarNode): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof JinjaError)) throw error;
    const { message, help, isMistake, tag } = error;
    throw new Untranslatable(message, help, isMistake, node && tag && spanWithin(node, tag.start, tag.length));
  }
}

export const parse = (source: string, language: SourceLanguage): JinjaTree =>
  withTranslationFaults(() => expressions.parse(source, language));

export const parseTemplate = (node: ScalarNode, opening?: RegExp): templates.JinjaPart[] =>
  withTranslationFaults(() => templates.parseTemplate(node.text, opening), node);

export const readFields = (source: string): (string | FormatField)[] =>
  withTranslationFaults(() => atoms.readFields(source));

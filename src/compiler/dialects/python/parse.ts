import type { ScalarNode } from '../../../files/documents/node.ts';
import * as atoms from '../../../jinja/syntax/atoms.ts';
import * as expressions from '../../../jinja/syntax/parser.ts';
import type { TagSyntax } from '../../../jinja/syntax/settings.ts';
import * as templates from '../../../jinja/syntax/template.ts';
import type { FormatField, JinjaPart, JinjaTree, SourceLanguage } from '../../../jinja/syntax/tree.ts';
import { withTranslationFaults } from '../kit/jinja-faults.ts';

export const parse = (source: string, language: SourceLanguage): JinjaTree =>
  withTranslationFaults(() => expressions.parse(source, language));

export const parseTemplate = (node: ScalarNode, syntax?: TagSyntax): JinjaPart[] =>
  withTranslationFaults(() => templates.parseTemplate(node.text, syntax), node);

export const readFields = (source: string): (string | FormatField)[] =>
  withTranslationFaults(() => atoms.readFields(source));

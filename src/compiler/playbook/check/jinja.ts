// What one text of a playbook, or one template, says in Jinja: its faults, the variables that it reads, its lookups.
import { type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import { checkParts } from '../../../jinja/check.ts';
import { inTag, JinjaError, type TextRange } from '../../../jinja/errors.ts';
import { type OutsideRead, outsideReads } from '../../../jinja/reads.ts';
import { readHeader, type TagSyntax } from '../../../jinja/syntax/settings.ts';
import { parseTemplate } from '../../../jinja/syntax/template.ts';
import type { JinjaPart, JinjaTree } from '../../../jinja/syntax/tree.ts';
import { allParts, allTrees, expressionsOf } from '../../../jinja/syntax/walk.ts';
import { isTemplate } from '../../../playbook/data.ts';
import { addressQuery } from '../../../playbook/templating/filters/addresses/queries.ts';
import { parseQuery } from '../../../playbook/templating/filters/json-query/tree.ts';
import { PLAY_LIBRARY } from '../../../playbook/templating/library.ts';
import { lookupNamed } from '../../../playbook/templating/lookups/index.ts';
import { parseValueTemplate } from '../../../playbook/templating/syntax.ts';
import { inPlaybookWords } from '../../../playbook/templating/wording.ts';
import type { Span } from '../../../program/index.ts';
import type { Message } from '../../../values/message.ts';
import { faultyPlayJinja } from '../../diagnostics/catalogue/playbooks.ts';
import type { PlayFinding } from '../findings.ts';
import { once } from '../once.ts';

/** `isCertain` says that every rendering of the text comes to it. */
export interface JinjaScan {
  parts: JinjaPart[];
  faults: (PlayFinding & { isCertain: boolean; isMistake: boolean })[];
  reads: (OutsideRead & { at: Span })[];
  lookups: { name: string; terms: JinjaTree[]; at: Span; isCertain: boolean; mayFail: boolean }[];
  /** The filters and tests that it uses by a short name, which a plugin may have taken. */
  calls: { kind: 'filter' | 'test'; name: string; at: Span }[];
  /** The templates that it includes, imports or extends. */
  templates: { name: JinjaTree; at: Span; isCertain: boolean; mayBeMissing: boolean }[];
}

const VALUES = new WeakMap<ScalarNode, JinjaScan>();
const CONDITIONS = new WeakMap<ScalarNode, JinjaScan>();

const emptyScan = (): JinjaScan => ({ parts: [], faults: [], reads: [], lookups: [], calls: [], templates: [] });

/** A condition is an expression without braces. */
export function scanValue(scalar: ScalarNode, isCondition = false): JinjaScan {
  const { text, value, tag } = scalar;
  if (typeof value !== 'string' || tag || !(isCondition ? text.trim() : isTemplate(text))) return emptyScan();
  if (isTemplate(text)) return once(VALUES, scalar, () => scan(scalar, () => parseValueTemplate(text)));
  return once(CONDITIONS, scalar, () => scan(scalar, () => parseTemplate(`{{ ${text} }}`), '{{ '.length));
}

/** `delimiters` are those that the task's options set. */
export function scanTemplate(whole: ScalarNode, delimiters: Partial<TagSyntax>): JinjaScan {
  return scan(whole, () => {
    const { syntax, start } = readHeader(whole.text);
    return parseTemplate(whole.text, { ...syntax, ...delimiters }, start);
  });
}

/** `added` is the length of what was put before the text to parse it. */
function scan(scalar: ScalarNode, parse: () => JinjaPart[], added = 0): JinjaScan {
  const found = emptyScan();
  const placeOf = ({ start, length }: TextRange): Span =>
    added > 0 ? spanWithin(scalar, 0, scalar.text.length) : spanWithin(scalar, start, length);
  const placeOfWord = (word: string, start: number): Span => {
    const pattern = new RegExp(`(?<![\\w.])${word.replace(/\W/g, '\\$&')}(?!\\w)`, 'g');
    pattern.lastIndex = Math.max(0, start - added);
    return spanWithin(scalar, pattern.exec(scalar.text)?.index ?? 0, word.length);
  };
  const noting = (isCertain: boolean, work: () => void): void => {
    try {
      work();
    } catch (error) {
      if (!(error instanceof JinjaError)) throw error;
      const { isMistake, tag = { start: 0, length: 1 } } = error;
      const { sentence, help } = inPlaybookWords(error);
      found.faults.push({ message: faultyPlayJinja(sentence, help), at: placeOf(tag), isCertain, isMistake });
    }
  };
  noting(true, () => {
    found.parts = parse();
  });
  const outermost = new Set(found.parts);
  for (const part of allParts(found.parts)) {
    const trees = expressionsOf(part).flatMap(allTrees);
    const isCertain = outermost.has(part) && !trees.some(mayPassOver);
    for (const value of expressionsOf(part).filter(({ is }) => is !== 'macro' && is !== 'rendered')) {
      const alone: JinjaPart = { is: 'output', value, start: part.start, length: part.length };
      noting(isCertain, () => checkParts([alone], undefined, PLAY_LIBRARY));
    }
    noting(isCertain, () => inTag(part, () => trees.forEach(checkQuery)));
    for (const { name, terms, named } of trees.flatMap(lookupIn)) {
      const at = placeOfWord(name, part.start);
      const message = faultOfLookup(name, named);
      if (message) found.faults.push({ message, at, isCertain, isMistake: false });
      else found.lookups.push({ name: shortLookupName(name), terms, at, isCertain, mayFail: named.has('errors') });
    }
    for (const tree of trees)
      if ((tree.is === 'filter' || tree.is === 'test') && !tree.name.includes('.'))
        found.calls.push({ kind: tree.is, name: tree.name, at: placeOf(part) });
    const imports = trees.flatMap((tree) => (tree.is === 'module' ? [tree.template] : []));
    const mayBeMissing = part.is === 'include' && part.mayBeMissing;
    for (const name of 'template' in part ? [part.template] : imports)
      found.templates.push({ name, at: placeOf(part), isCertain, mayBeMissing });
  }
  const handedOn = allParts(found.parts).flatMap(expressionsOf).flatMap(allTrees).flatMap(namesGivenToMacro);
  found.reads = outsideReads('', found.parts).map((read) => ({
    ...read,
    isGuarded: read.isGuarded || handedOn.includes(read.name),
    mayBeOwn: read.mayBeOwn || read.name === 'self',
    at: placeOfWord(read.name, read.start),
  }));
  return found;
}

/** Of a filter that takes a query, where that is written out. */
function checkQuery(tree: JinjaTree): void {
  const query = tree.is === 'filter' ? tree.args[0] : undefined;
  if (tree.is !== 'filter' || query?.is !== 'literal' || typeof query.value !== 'string' || isTemplate(query.value))
    return;
  if (/(?:^|\.)(?:ipaddr|ipv4|ipv6)$/.test(tree.name)) addressQuery(query.value);
  if (/(?:^|\.)json_query$/.test(tree.name)) parseQuery(query.value);
}

/** A macro may itself test whether its argument is defined. */
function namesGivenToMacro(tree: JinjaTree): string[] {
  if (tree.is !== 'call' || tree.of.is !== 'name' || lookupIn(tree).length > 0) return [];
  return tree.args.flatMap((argument) => (argument.is === 'name' ? argument.name : []));
}

const mayPassOver = (tree: JinjaTree): boolean =>
  tree.is === 'choice' || (tree.is === 'binary' && (tree.operator === 'and' || tree.operator === 'or'));

function lookupIn(tree: JinjaTree): { name: string; terms: JinjaTree[]; named: Map<string, JinjaTree> }[] {
  if (tree.is !== 'call' || tree.of.is !== 'name' || !['lookup', 'query', 'q'].includes(tree.of.name)) return [];
  const [name, ...terms] = tree.args;
  if (name?.is !== 'literal' || typeof name.value !== 'string') return [];
  const paths = ['file', 'files', 'paths'].flatMap((key) => tree.named.get(key) ?? []);
  return [{ name: name.value, terms: [...terms, ...paths], named: tree.named }];
}

export const shortLookupName = (name: string): string => name.replace(/^ansible\.(?:builtin|legacy)\./, '');

export function faultOfLookup(name: string, named = new Map<string, unknown>()): Message | undefined {
  try {
    lookupNamed(name, new Map([...named].filter(([key]) => key !== 'errors' && key !== 'wantlist')));
    return undefined;
  } catch (error) {
    if (!(error instanceof JinjaError)) throw error;
    return faultyPlayJinja(error.sentence, error.help);
  }
}

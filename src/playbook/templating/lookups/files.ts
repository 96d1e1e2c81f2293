// The lookups that read this machine's files.
import { basename, dirname, join } from 'node:path';
import { mistake } from '../../../jinja/errors.ts';
import { str } from '../../../jinja/values/print.ts';
import { asDict, asText, isTrue } from '../../../jinja/values/take.ts';
import { Dict, type JinjaValue } from '../../../jinja/values/value.ts';
import { textOf } from '../../../values/bytes.ts';
import { booleanOf } from '../../boolean.ts';
import { filesMatching } from '../filters/paths.ts';
import { isKnownFolder } from '../left-out.ts';
import { asDataIfLiteral } from '../literal.ts';
import { findLocalFile, placesFor } from '../local-files.ts';
import type { LookupContext, LookupOptions, PlayLookup } from './definition.ts';

export const isSet = (options: LookupOptions, name: string, usual: boolean): boolean =>
  booleanOf(options.get(name) ?? usual) ?? mistake(`\`${name}\` must be true or false`);

export function pathOf(term: JinjaValue, folder: string, { searchPath }: LookupContext): string {
  return (
    findLocalFile(searchPath, folder, asText(term)) ??
    mistake(
      `there is no file ${asText(term)}`,
      `it is looked for in \`${folder}\`, of the role and beside the playbook`,
    )
  );
}

function readTexts(terms: JinjaValue[], options: LookupOptions, context: LookupContext): string[] {
  return terms.map((term) => {
    const whole = textOf(context.readFile(pathOf(term, 'files', context)));
    const text = isSet(options, 'lstrip', false) ? whole.trimStart() : whole;
    return isSet(options, 'rstrip', true) ? text.trimEnd() : text;
  });
}

function renderTemplates(terms: JinjaValue[], options: LookupOptions, context: LookupContext): JinjaValue[] {
  const given = asDict(options.get('template_vars') ?? new Dict()).entries();
  const variables = new Map(given.map(([name, value]) => [str(name), value]));
  return terms.map((term) => {
    const text = context.render(pathOf(term, 'templates', context), new Map([...options, ['src', term]]), variables);
    if (isSet(options, 'convert_data', true)) return asDataIfLiteral(text);
    context.keepAsText(text);
    return text;
  });
}

/** The files of the first folder in which any match. Only the last name may have wildcards. */
function matchingFiles(pattern: string, { searchPath }: LookupContext): string[] {
  const folders = placesFor(searchPath, 'files', dirname(pattern));
  for (const folder of folders) {
    const paths = filesMatching(folder, basename(pattern));
    if (paths.length > 0 || (pattern.includes('/') && isKnownFolder(folder))) return paths;
  }
  return [];
}

const namesIn = (value: JinjaValue, separators: RegExp): string[] =>
  Array.isArray(value) ? value.flatMap((item) => namesIn(item, separators)) : asText(value).split(separators);

/** A term is a name, a list of terms, or a table of `files`, `paths` and `skip`. `folder` depends on the task. */
export function firstFound(
  terms: JinjaValue[],
  options: LookupOptions,
  context: LookupContext,
  folder = 'files',
): string[] {
  let skips = isSet(options, 'skip', false);
  const candidatesOf = (term: JinjaValue): string[] => {
    if (Array.isArray(term)) return term.flatMap(candidatesOf);
    const table = term instanceof Dict ? term : new Dict([['files', term]]);
    skips = isTrue(booleanOf(table.get('skip') ?? skips));
    const files = namesIn(table.get('files') ?? [], /[,;]/);
    const paths = namesIn(table.get('paths') ?? options.get('paths') ?? [], /[,:;]/);
    const inPath = (path: string): string[] => files.map((file) => (file.startsWith('/') ? file : join(path, file)));
    return paths.length > 0 ? paths.flatMap(inPath) : files;
  };
  const candidates = candidatesOf(terms.length > 0 ? terms : (options.get('files') ?? [])).filter(Boolean);
  for (const name of candidates) {
    const path = findLocalFile(context.searchPath, folder, name);
    if (path !== undefined) return [path];
  }
  if (skips) return [];
  return mistake(`none of these files is there: ${candidates.join(', ')}`, 'add one, or give `skip: true`');
}

const DELIMITERS = ['variable', 'comment'].flatMap((tag) => [`${tag}_start_string`, `${tag}_end_string`]);

export const FILE_LOOKUPS: Record<string, PlayLookup> = {
  file: { options: ['lstrip', 'rstrip'], run: readTexts },
  unvault: { run: (terms, _, context) => readTexts(terms, new Map([['rstrip', false]]), context) },
  template: { options: ['convert_data', 'template_vars', ...DELIMITERS], run: renderTemplates },
  fileglob: { run: (terms, _, context) => terms.flatMap((term) => matchingFiles(asText(term), context)) },
  first_found: { options: ['files', 'paths', 'skip'], run: firstFound },
};

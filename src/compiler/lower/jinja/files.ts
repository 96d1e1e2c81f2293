import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { DocumentFiles } from '../../../files/documents/files.ts';
import type { SourceText } from '../../../files/documents/source.ts';
import { checkParts } from '../../../jinja/check.ts';
import { inTag, mistake, unsupported } from '../../../jinja/errors.ts';
import type { JinjaPart, JinjaTree } from '../../../jinja/syntax/tree.ts';
import { allParts, allTrees, expressionsOf } from '../../../jinja/syntax/walk.ts';
import { TemplateFiles } from '../../../jinja/template-file.ts';
import type { Span } from '../../../program/index.ts';
import type { Lowering } from '../context.ts';

/** Every name that the expression after `include`, `import` or `extends` can give. */
export function namesGivenBy(tree: JinjaTree): string[] {
  if (tree.is === 'literal' && typeof tree.value === 'string') return [tree.value];
  if (tree.is === 'list') return tree.items.flatMap(namesGivenBy);
  if (tree.is === 'choice' && tree.no) return [tree.yes, tree.no].flatMap(namesGivenBy);
  return unsupported('computed name of a template', 'choose among names in quotes, as in "a.j2" if test else "b.j2"');
}

/** A Jinja template with all that it includes, each read and checked. */
export class JinjaFiles {
  readonly templates: TemplateFiles;
  readonly sources = new Map<string, SourceText>();
  readonly #folders: string[];

  constructor(
    file: string,
    source: SourceText,
    namedAt: Span,
    private readonly lowering: Lowering,
  ) {
    const folder = resolve(lowering.options.folder, lowering.isImported(namedAt) ? dirname(namedAt.file) : '.');
    this.#folders = [...new Set([dirname(file), resolve(folder, 'templates'), folder])];
    this.templates = new TemplateFiles([[source.file, source.text]]);
    this.sources.set(source.file, source);
  }

  /** Throws the first fault. */
  load(name = this.templates.main): void {
    const parts = inTag({ start: 0, length: 1 }, () => this.templates.find(name) ?? [], name);
    checkParts(parts, name);
    for (const part of allParts(parts))
      for (const other of inTag(part, () => this.#readNamedIn(part), name)) this.load(other);
  }

  /** Gives the names that are new. */
  #readNamedIn(part: JinjaPart): string[] {
    const imports = expressionsOf(part)
      .flatMap(allTrees)
      .flatMap((tree) => (tree.is === 'module' ? [tree.template] : []));
    return [...imports, ...('template' in part ? [part.template] : [])].flatMap((tree) => {
      const names = namesGivenBy(tree);
      const added = names.filter((name) => !this.sources.has(name) && this.#read(name));
      const missing = names.filter((name) => !this.sources.has(name));
      const isExcused =
        part.is === 'include' && (part.mayBeMissing || (tree.is === 'list' && missing.length < names.length));
      if (missing.length > 0 && !isExcused)
        mistake(
          `there is no template ${missing.join(' or ')}`,
          'it is looked for beside the first template, in the folder `templates`, and beside the scenario',
        );
      return added;
    });
  }

  #read(name: string): boolean {
    const { options, diagnostics } = this.lowering;
    const file = this.#folders
      .map((folder) => resolve(folder, name))
      .find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
    const source = file && new DocumentFiles(options.folder, options.cwd, diagnostics).read(file);
    if (!source) return false;
    this.sources.set(name, source);
    this.templates.add(name, source.text);
    return true;
  }
}

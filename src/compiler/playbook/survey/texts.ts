// Follows what Jinja says: to the variables that it reads, and to the files and templates that it names.
import { posix } from 'node:path';
import { type Node, scalarsWithin } from '../../../files/documents/node.ts';
import type { TagSyntax } from '../../../jinja/syntax/settings.ts';
import type { JinjaPart, JinjaTree } from '../../../jinja/syntax/tree.ts';
import { allParts, allTrees, expressionsOf } from '../../../jinja/syntax/walk.ts';
import type { Span } from '../../../program/index.ts';
import { type JinjaScan, scanValue } from '../check/jinja.ts';
import type { PlayFinding } from '../findings.ts';
import { findLocalFiles } from './local-files.ts';
import { isAtOrAbove, isFixed } from './matching.ts';
import { type NameGuesser, type NamePattern, WILDCARD } from './names.ts';
import type { Reach } from './reach.ts';
import { isFirstVisit, type PlaySurvey } from './survey.ts';

/** The folders in which each lookup of files looks. */
const FILE_LOOKUPS: Record<string, string[]> = {
  file: ['files'],
  fileglob: ['files'],
  first_found: ['files', 'templates', 'vars'],
  ini: ['files'],
  template: ['templates'],
  unvault: ['files'],
};

/** The texts of one task, or of the value of one variable. */
export class TextSurvey {
  /** Of what is sure to fail whenever these texts are worked out. */
  readonly certainFaults: PlayFinding[] = [];

  constructor(
    private readonly survey: PlaySurvey,
    readonly guesser: NameGuesser,
  ) {}

  value(node: Node | undefined, reach: Reach, isCondition = false): void {
    for (const scalar of scalarsWithin(node)) this.#follow(scanValue(scalar, isCondition), scalar.span, reach);
  }

  /** Each of the files that one name may mean. `outer` is what the templates that include them have set. */
  templates(paths: string[], at: Span, reach: Reach, delimiters: Partial<TagSyntax> = {}, outer: string[] = []): void {
    const { survey } = this;
    for (const path of paths.filter(survey.folders.isFile)) {
      if (!isFirstVisit(survey, 'template', path, reach.role, reach.playFolder, reach.isSure, delimiters)) continue;
      const scan = survey.library.template(path, delimiters, at);
      if (!scan) continue;
      const own = [...outer, ...allParts(scan.parts).flatMap((part) => ('names' in part ? part.names : []))];
      const reads = scan.reads.filter(({ name }) => !outer.includes(name));
      new TextSurvey(survey, this.guesser).#follow({ ...scan, reads }, at, reach);
      for (const { name, at: named, isCertain, mayBeMissing } of scan.templates) {
        const patterns = this.guesser.ofTree(name, reach);
        const inner = { ...reach, isSure: reach.isSure && isCertain && name.is === 'literal' };
        const local = { kinds: ['templates'], patterns, at: named, folders: [posix.dirname(path)], mayBeMissing };
        this.templates(findLocalFiles(survey, local, inner), named, inner, delimiters, [...own, 'loop']);
      }
    }
  }

  lookup(name: string, terms: NamePattern[], at: Span, reach: Reach, mayFail = false): void {
    const kinds = Object.hasOwn(FILE_LOOKUPS, name) ? FILE_LOOKUPS[name] : undefined;
    if (!kinds) return;
    const patterns = name === 'fileglob' ? terms.map(asGlob) : name === 'ini' ? iniFilesIn(terms) : terms;
    const mayBeMissing = mayFail || ['first_found', 'fileglob', 'ini'].includes(name);
    const paths = findLocalFiles(this.survey, { kinds, patterns, at, mayBeMissing }, reach);
    const isSure = reach.isSure && patterns.every(isFixed) && !mayFail;
    if (name === 'template') this.templates(paths, at, { ...reach, isSure });
  }

  #follow(scan: JinjaScan, at: Span, reach: Reach): void {
    const { findings, plugins, reads } = this.survey;
    for (const fault of scan.faults.map((each) => plugins.explain(each))) {
      findings.add(fault, reach.isSure && fault.isCertain && (fault.isMistake || !reach.isExcused));
      if (fault.isCertain) this.certainFaults.push(fault);
    }
    findings.addAll(plugins.replacedAmong(scan.calls), false);
    for (const read of scan.reads) reads.push({ ...read, isSure: reach.isSure && read.isCertain });
    for (const { name, terms, at: named, isCertain, mayFail } of scan.lookups) {
      if (!Object.hasOwn(FILE_LOOKUPS, name)) continue;
      const patterns = terms.flatMap((term) => this.guesser.ofTree(term, reach));
      this.lookup(name, patterns, named, { ...reach, isSure: reach.isSure && isCertain }, mayFail);
    }
    if (allParts(scan.parts).flatMap(expressionsOf).flatMap(allTrees).some(asksForPath))
      this.survey.wanted.isSearched = true;
    if (scan.reads.some(({ name }) => isFolderVariable(name))) this.#carryNamedPaths(scan.parts, at, reach);
  }

  /** Wherever `{{ playbook_dir }}/…` stands, as in a command for this machine, what it names must travel. */
  #carryNamedPaths(parts: JinjaPart[], at: Span, reach: Reach): void {
    for (const [index, part] of parts.entries()) {
      if ('body' in part)
        this.#carryNamedPaths([...part.body, ...('otherwise' in part ? part.otherwise : [])], at, reach);
      const trees = expressionsOf(part).flatMap(allTrees);
      if (!trees.some((tree) => tree.is === 'name' && isFolderVariable(tree.name))) continue;
      const patterns = this.guesser
        .ofParts(parts.slice(index, index + PARTS_OF_A_PATH), reach)
        .flatMap((pattern) => [pattern, { ...pattern, text: pattern.text.replace(/[\s"';:|&)].*/s, '') }])
        .filter(({ base, text }) => base !== undefined && !isAtOrAbove(posix.join(base + text), reach.playFolder));
      findLocalFiles(this.survey, { kinds: [], patterns, at, mayBeMissing: true }, reach);
    }
  }
}

const PATH_QUESTION = /(?:^|\.)(?:fileglob|exists|link_exists|(?:is_)?(?:file|dir|directory|link))$/;

/** Also as the test that `select` is given by name. */
function asksForPath(tree: JinjaTree): boolean {
  if (tree.is !== 'test' && tree.is !== 'filter') return false;
  const given = /select|reject/.test(tree.name) ? tree.args : [];
  return [tree.name, ...given.map((each) => (each.is === 'literal' ? `${each.value}` : ''))].some((name) =>
    PATH_QUESTION.test(name),
  );
}

/** A term may be the option `file`, or hold it as a word. The others name keys, and fit no file. */
const iniFilesIn = (terms: NamePattern[]): NamePattern[] => [
  ...terms.map((term) => ({ ...term, text: /(?:^|\s)file=(\S+)/.exec(term.text)?.[1] ?? term.text })),
  { text: 'ansible.ini' },
];

const PARTS_OF_A_PATH = 8;

const isFolderVariable = (name: string): boolean => name === 'playbook_dir' || name === 'role_path';

const asGlob = (term: NamePattern): NamePattern => ({ ...term, text: term.text.replace(/\[[^\]]*\]|[*?]/g, WILDCARD) });

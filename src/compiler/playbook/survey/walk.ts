// Follows a play through its roles, imports and includes to every task that it can reach.
import { posix } from 'node:path';
import { FatalFault } from '../../../files/documents/faults.ts';
import { pastLimit } from '../../../files/documents/messages.ts';
import { scalarsIn } from '../../../files/documents/node.ts';
import { entryNamed, fixedText, isTemplate } from '../../../playbook/data.ts';
import { roleFilePlaces } from '../../../playbook/search.ts';
import type { Span } from '../../../program/index.ts';
import { isPlayBlock, type PlayItem, type PlayTask, type RoleUse } from '../../../program/playbook.ts';
import { lackingSetting } from '../../diagnostics/catalogue/playbooks.ts';
import { LIMITS } from '../../limits.ts';
import { isFault, type PlayFinding } from '../findings.ts';
import type { NamedRoleUse } from '../read/role-use.ts';
import { nodeNamed } from '../read/written.ts';
import { rolesMeant, taskFilesMeant } from './includes.ts';
import { notFound } from './local-files.ts';
import { enterPart, surveyKeywords } from './part.ts';
import type { Reach } from './reach.ts';
import { surveyRoleFolder } from './role-files.ts';
import { isFirstVisit, type PlaySurvey } from './survey.ts';
import { surveyTask } from './task.ts';

/** A task that stands where a file or a role could not be read, and fails with the reason. */
const failingTask = ({ message: { message, help }, at }: PlayFinding): PlayTask => ({
  at,
  keywords: [],
  vars: [],
  module: 'fail',
  options: [],
  lacks: { message, help, at },
});

/** The imports whose name has meant different files in different places, and is therefore left to the run. */
const AMBIGUOUS = new WeakSet<PlayTask>();

function noteImported(task: PlayTask, path: string | undefined): void {
  if (path === undefined || (task.imported ?? path) !== path) AMBIGUOUS.add(task);
  if (AMBIGUOUS.has(task)) delete task.imported;
  else task.imported = path;
}

export class PlayWalk {
  /** An earlier `meta` may have ended the play for a host. */
  #mayHaveEnded = false;
  #depth = 0;

  constructor(
    private readonly survey: PlaySurvey,
    private readonly playNumber: number,
  ) {}

  items(items: PlayItem[], given: Reach): void {
    for (const item of items) {
      const outer = this.#mayHaveEnded ? { ...given, isSure: false } : given;
      if (!isPlayBlock(item)) this.#task(item, outer);
      else {
        const reach = enterPart(this.survey, item, outer);
        surveyKeywords(this.survey, item, outer, reach);
        this.items(item.block, { ...reach, isExcused: reach.isExcused || item.rescue.length > 0 });
        this.items(item.rescue, { ...reach, isSure: false });
        this.items(item.always, reach);
      }
    }
  }

  /** A play's `roles` or a role's `dependencies`. Gives those that are found, and the faults of the others. */
  roleUses(named: NamedRoleUse[], outer: Reach): { uses: RoleUse[]; faults: PlayFinding[] } {
    const { survey } = this;
    const faults: PlayFinding[] = [];
    const uses = named.flatMap(({ role, use }): RoleUse[] => {
      const reach = enterPart(survey, use, this.#mayHaveEnded ? { ...outer, isSure: false } : outer);
      surveyKeywords(survey, use, outer, reach);
      survey.definitions.addAll(use.parameters, reach);
      const { isKnown, paths, missing } = rolesMeant(survey, role, survey.guesser, outer);
      const [folder] = paths.keys();
      if (isKnown && folder !== undefined) {
        this.#role(folder, role.span, reach);
        return [{ ...use, folder }];
      }
      const message = lackingSetting('scc cannot take a computed name of a role here', 'use `include_role`');
      faults.push(isKnown && missing ? missing : { message, at: role.span });
      return [];
    });
    survey.findings.addAll(faults, outer.isLoaded);
    return { uses, faults };
  }

  #task(task: PlayTask, outer: Reach): void {
    const { reach, guesser } = surveyTask(this.survey, task, outer);
    if (reach.isInHandlers) {
      reach.handlers.define(task, this.#namesOfRole(reach));
      this.survey.handlers.add(task);
    }
    if (task.module === 'meta' && /^end_/.test(`${task.options[0]?.data}`)) this.#mayHaveEnded = true;
    const [, verb, noun] = /^(import|include)_(tasks|role)$/.exec(task.module) ?? [];
    const [name] = scalarsIn(nodeNamed(task.options, noun === 'role' ? 'name' : 'file'));
    if (!verb || !name) return;
    const isImport = verb === 'import';
    const meant = noun === 'role' ? rolesMeant : taskFilesMeant;
    const { isKnown, paths, missing } = meant(this.survey, name, guesser, { ...reach, isImport });
    const isLoaded = isKnown && (isImport ? reach.isLoaded : reach.isSure);
    if (missing && !reach.isGuess) this.survey.findings.add(missing, isLoaded);
    const hasFixedParts = !task.options.some(({ key, data }) => key.endsWith('_from') && isTemplate(`${data}`));
    const [first] = paths.keys();
    if (isImport && !reach.isGuess) noteImported(task, isKnown && hasFixedParts ? first : undefined);
    if (noun === 'role' && isKnown && first !== undefined && name.text.startsWith('/')) renameRole(task, first, reach);
    const isSure = reach.isSure && isKnown && !entryNamed(task.options, 'apply');
    for (const [path, { isGuess }] of paths) {
      const inner = { ...reach, isSure, isLoaded, isGuess: reach.isGuess || isGuess };
      if (noun === 'role') this.#role(path, name.span, inner, task);
      else this.#file(path, name.span, inner);
    }
  }

  #namesOfRole({ role, collections }: Reach): string[] {
    const name = role === undefined ? undefined : posix.basename(role);
    return name === undefined ? [] : [name, ...collections.map((collection) => `${collection}.${name}`)];
  }

  #file(path: string, at: Span, reach: Reach): void {
    const { library, playbook, findings } = this.survey;
    const { file, items } = library.tasks(path, reach.isInHandlers, at);
    const fault = file.findings.find(isFault);
    playbook.taskFiles[path] = fault ? [failingTask(fault)] : items;
    if (!this.#isNewWay(path, reach)) return;
    findings.addAll(file.findings, reach.isLoaded);
    this.#deeper(at, reach, () => this.items(items, { ...reach, files: [path, ...reach.files] }));
  }

  /** `task` is the include or import that names it. */
  #role(folder: string, at: Span, outer: Reach, task?: PlayTask): void {
    const { survey } = this;
    const { file, dependencies, allowsDuplicates, collections } = survey.library.role(folder, at);
    const outerRoles = outer.role === undefined ? [] : [outer.role, ...outer.outerRoles];
    const reach = { ...outer, role: folder, outerRoles, collections, files: [], isInHandlers: false };
    if (this.#isNewWay(folder, reach)) {
      const role = { name: posix.basename(folder), dependencies: [] as RoleUse[], allowsDuplicates };
      survey.playbook.roles[folder] = role;
      survey.findings.addAll(file?.findings ?? [], reach.isLoaded);
      surveyRoleFolder(survey, folder, at, reach);
      this.#deeper(at, reach, () => {
        const { uses, faults } = this.roleUses(dependencies, reach);
        survey.playbook.roles[folder] = { ...role, dependencies: uses };
        const fault = [...(file?.findings ?? []), ...faults].find(isFault);
        if (fault) survey.brokenRoles.set(folder, failingTask(fault));
      });
    }
    this.#rolePart('handlers', at, { ...reach, isInHandlers: true, isSure: false }, task);
    this.#rolePart('tasks', at, reach, task);
    for (const part of ['vars', 'defaults']) this.#filesOfPart(part, reach, task);
  }

  #rolePart(part: string, at: Span, reach: Reach, task: PlayTask | undefined): void {
    const paths = this.#filesOfPart(part, reach, task);
    const isKnown = !isTemplate(`${entryNamed(task?.options ?? [], `${part}_from`)?.data}`);
    const inner = isKnown ? reach : { ...reach, isSure: false, isLoaded: false };
    for (const path of paths.filter(this.survey.folders.isFile)) this.#file(path, at, inner);
  }

  /** A role's `main`, or what an option such as `tasks_from` may name. */
  #filesOfPart(part: string, reach: Reach, task: PlayTask | undefined): string[] {
    const { folders, findings } = this.survey;
    const option = entryNamed(task?.options ?? [], `${part}_from`);
    const name = option ? fixedText(option) : 'main';
    const folder = reach.role ?? '';
    if (name === undefined) return folders.pathsBelow(posix.join(folder, part)).filter((path) => /\.ya?ml$/.test(path));
    const places = roleFilePlaces(folder, part, name);
    const isThere = part === 'tasks' || part === 'handlers' ? folders.isFile : (path: string) => folders.entry(path);
    const found = places.filter(isThere).slice(0, 1);
    if (found.length === 0 && option && name !== 'main' && !reach.isGuess)
      findings.add(notFound(folders, `file of ${part}`, name, places, option.at), reach.isLoaded);
    return found;
  }

  #isNewWay(path: string, { role, isSure, isLoaded, isGuess, isExcused, isInHandlers, isLocal }: Reach): boolean {
    const manner = [isSure, isLoaded, isGuess, isExcused, isInHandlers, isLocal];
    return isFirstVisit(this.survey, this.playNumber, path, role, manner);
  }

  /** Guesses are not counted: in a folder of many files, each may seem to include the next. */
  #deeper(at: Span, { isLoaded }: Reach, work: () => void): void {
    const step = isLoaded ? 1 : 0;
    this.#depth += step;
    if (this.#depth > LIMITS.sequenceDepth)
      throw new FatalFault(pastLimit('the nesting of imports', LIMITS.sequenceDepth, 'levels', 'flatten it'), at);
    work();
    this.#depth -= step;
  }
}

/** A role that is named by an absolute path has another path in a bundle. */
function renameRole({ options }: PlayTask, folder: string, { playFolder }: Reach): void {
  const name = entryNamed(options, 'name');
  if (name && !folder.startsWith('/')) name.data = `./${posix.relative(`/${playFolder}`, `/${folder}`)}`;
}

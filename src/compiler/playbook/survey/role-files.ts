// What a role or a playbook keeps in its own folders, beside its tasks.
import { posix } from 'node:path';
import { moduleNamed } from '../../../playbook/modules/index.ts';
import { roleFilePlaces } from '../../../playbook/search.ts';
import type { Span } from '../../../program/index.ts';
import { ignoredPlugin, uncheckedArguments } from '../../diagnostics/catalogue/playbooks.ts';
import { NOT_FOR_A_RUN } from './matching.ts';
import type { Reach } from './reach.ts';
import type { PlaySurvey } from './survey.ts';
import { surveyVariableFiles } from './variables.ts';

const PLAYBOOK_FOLDERS = ['files', 'templates', 'vars', 'group_vars', 'host_vars'];

export function surveyRoleFolder(survey: PlaySurvey, folder: string, at: Span, reach: Reach): void {
  const { folders, wanted } = survey;
  for (const name of folders.namesIn(folder))
    if (!NOT_FOR_A_RUN.test(name)) wanted.add(posix.join(folder, name), 'kept', at);
  for (const [part, rank] of [['defaults', 'default'] as const, ['vars', 'variable'] as const]) {
    const main = roleFilePlaces(folder, part).filter((path) => folders.entry(path));
    surveyVariableFiles(survey, main.slice(0, 1), at, reach, rank);
    // Any of the others may be loaded by a computed name.
    surveyVariableFiles(survey, [posix.join(folder, part)], at, { ...reach, isSure: false, isLoaded: false }, rank);
  }
  warnOfPlugins(survey, folder, at);
  const meta = survey.library.role(folder, at).file;
  const inMeta = meta?.content?.kind === 'table' && meta.content.keys.has('argument_specs') ? meta.path : undefined;
  const specs = roleFilePlaces(folder, 'meta', 'argument_specs').find(folders.isFile) ?? inMeta;
  if (specs) survey.findings.add({ message: uncheckedArguments(folders.shown(specs)), at }, false);
}

export function surveyPlayFolder(survey: PlaySurvey, at: Span, reach: Reach): void {
  const { folders, wanted } = survey;
  const within = (name: string): string => posix.join(reach.playFolder, name);
  for (const path of PLAYBOOK_FOLDERS.map(within).filter(folders.isFolder)) wanted.add(path, 'kept', at);
  const unsure = { ...reach, isSure: false, isLoaded: false };
  // A host's name has dots of its own.
  const ofHosts = folders.pathsBelow(within('host_vars'), 1).filter((path) => !/\/\.|~$|\.(?:md|bak|orig)$/.test(path));
  surveyVariableFiles(survey, [within('group_vars'), ...ofHosts], at, unsure, 'default');
  surveyVariableFiles(survey, [within('vars')], at, { ...unsure, isGuess: true });
  warnOfPlugins(survey, reach.playFolder, at);
}

/** A plugin that only adds a name is reported where that name is used. These take effect unseen. */
function warnOfPlugins({ folders, findings, plugins }: PlaySurvey, owner: string, at: Span): void {
  const effects: Record<string, (name: string) => string | undefined> = {
    library: (name) => (moduleNamed(name) ? `scc's own \`${name}\` takes its place` : undefined),
    action_plugins: (name) => (moduleNamed(name) ? `scc's own \`${name}\` takes its place` : undefined),
    filter_plugins: () => "its filters are missing, or are scc's own of the same names",
    test_plugins: () => "its tests are missing, or are scc's own of the same names",
    lookup_plugins: (name) => `the lookup \`${name}\` is missing, or is scc's own`,
    vars_plugins: () => 'the variables that it would give are not set',
  };
  for (const [folder, effectOf] of Object.entries(effects))
    for (const path of folders.pathsBelow(posix.join(owner, folder), 1).filter(folders.isFile)) {
      const { name, ext } = posix.parse(path);
      if (name === '__init__' || (ext !== '.py' && folder !== 'library')) continue;
      plugins.add(path);
      const effect = effectOf(name);
      if (effect) findings.add({ message: ignoredPlugin(folders.shown(path), effect), at }, false);
    }
}

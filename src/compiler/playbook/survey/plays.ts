import { scalarsIn, scalarsWithin } from '../../../files/documents/node.ts';
import type { Play, Playbook } from '../../../program/playbook.ts';
import { HandlerCheck } from '../check/handlers.ts';
import type { PlayConfiguration } from '../configuration.ts';
import { PlayFindings } from '../findings.ts';
import type { PlayFolders } from '../folders.ts';
import { WantedFiles } from '../payload/wanted.ts';
import type { WrittenPlay } from '../read/plays.ts';
import { nodeNamed } from '../read/written.ts';
import { PlayDefinitions } from './definitions.ts';
import { PlayLibrary } from './library.ts';
import { findLocalFiles } from './local-files.ts';
import { isFixed } from './matching.ts';
import { NameGuesser } from './names.ts';
import { enterPart, surveyKeywords } from './part.ts';
import { OwnPlugins } from './plugins.ts';
import type { Reach } from './reach.ts';
import { surveyPlayFolder } from './role-files.ts';
import { isFirstVisit, type PlaySurvey } from './survey.ts';
import { defineName, surveyVariableFiles, surveyVariables } from './variables.ts';
import { PlayWalk } from './walk.ts';

/**
 * What a computed name may mean depends on variables, which the files that it means may define. So the plays are gone
 * through until that finds no more of them, and only the last pass counts.
 */
export function surveyPlays(plays: WrittenPlay[], folders: PlayFolders, configuration: PlayConfiguration): PlaySurvey {
  const shared = {
    folders,
    library: new PlayLibrary(folders),
    definitions: new PlayDefinitions(),
    plugins: new OwnPlugins(folders),
  };
  const { rolePaths, collectionPaths } = configuration;
  for (;;) {
    const known = shared.definitions.size;
    const playbook: Playbook = { plays: [], taskFiles: {}, roles: {}, rolePaths, collectionPaths };
    const survey: PlaySurvey = {
      ...shared,
      guesser: new NameGuesser(shared.definitions),
      playbook,
      findings: new PlayFindings(),
      wanted: new WantedFiles(),
      reads: [],
      handlers: new Set(),
      visited: new Set(),
      brokenRoles: new Map(),
      hasWorkedLocally: false,
    };
    playbook.plays = plays.map((written, index) => surveyPlay(survey, written, index));
    surveyVariables(survey);
    if (shared.definitions.size > known) continue;
    for (const [folder, failing] of survey.brokenRoles)
      for (const path of Object.keys(playbook.taskFiles))
        if (path.startsWith(`${folder}/tasks/`)) playbook.taskFiles[path] = [failing];
    return survey;
  }
}

function surveyPlay(survey: PlaySurvey, { play, roles }: WrittenPlay, index: number): Play {
  const outer: Reach = {
    playFolder: play.folder,
    files: [],
    outerRoles: [],
    collections: [],
    handlers: new HandlerCheck(),
    isInHandlers: false,
    isSure: true,
    isLoaded: true,
    isGuess: false,
    isExcused: false,
    isLocal: false,
    hasModuleDefaults: false,
  };
  const reach = enterPart(survey, play, outer);
  surveyKeywords(survey, play, outer, reach);
  if (isFirstVisit(survey, 'folder', play.folder)) surveyPlayFolder(survey, play.at, reach);
  surveyPlayVariables(survey, play, reach);
  const walk = new PlayWalk(survey, index);
  walk.items(play.preTasks, reach);
  const { uses } = walk.roleUses(roles, reach);
  walk.items([...play.tasks, ...play.postTasks], reach);
  walk.items(play.handlers, { ...reach, isInHandlers: true, isSure: false });
  reach.handlers.reportTo(survey.findings);
  return { ...play, roles: uses };
}

function surveyPlayVariables(survey: PlaySurvey, { keywords }: Play, reach: Reach): void {
  const itemsOf = (key: string) => {
    const node = nodeNamed(keywords, key);
    return node?.kind === 'list' ? node.items : node ? [node] : [];
  };
  for (const prompt of itemsOf('vars_prompt'))
    for (const { text, span } of scalarsIn(prompt.kind === 'table' ? prompt.fields.name : undefined))
      defineName(survey, text, span, reach);
  // An item that is a list means the first of those files that is there.
  for (const item of itemsOf('vars_files')) {
    const patterns = scalarsWithin(item).flatMap((scalar) => survey.guesser.ofScalar(scalar, reach));
    const isKnown = patterns.length === 1 && patterns.every(isFixed);
    if (item.kind === 'list') survey.wanted.isSearched = true;
    const paths = findLocalFiles(survey, { kinds: ['vars'], patterns, at: item.span }, reach);
    surveyVariableFiles(survey, paths, item.span, isKnown ? reach : { ...reach, isSure: false, isGuess: true });
  }
}

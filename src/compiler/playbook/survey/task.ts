// One task: its module, its texts, the names that it defines and the files that it reads.
import { posix } from 'node:path';
import { type Node, scalarsIn, scalarsWithin } from '../../../files/documents/node.ts';
import { JINJA_TAGS, type TagSyntax } from '../../../jinja/syntax/settings.ts';
import { entryNamed, fixedText, fixedValue } from '../../../playbook/data.ts';
import { moduleNamed } from '../../../playbook/modules/index.ts';
import { FREE_FORM } from '../../../playbook/modules/options.ts';
import type { PlayEntry, PlayTask } from '../../../program/playbook.ts';
import { shortLookupName } from '../check/jinja.ts';
import { faultsOfKeywords } from '../check/keywords.ts';
import { faultsOfModule, missingOptions } from '../check/module.ts';
import { isLoopKeyword } from '../read/keywords.ts';
import { nodeNamed, writtenAs } from '../read/written.ts';
import { findLocalFiles, noteFetched } from './local-files.ts';
import { isFixed } from './matching.ts';
import type { NameGuesser, NamePattern } from './names.ts';
import { enterPart, surveyKeywords } from './part.ts';
import type { Reach } from './reach.ts';
import type { PlaySurvey } from './survey.ts';
import { TextSurvey } from './texts.ts';
import { defineName, isNamedAsVariables, notePasswords, surveyVariableFiles } from './variables.ts';

/** Options that are expressions without braces. */
const EXPRESSIONS: Record<string, string> = { assert: 'that' };

/** Gives the reach of what the task itself does, and what its names may come to. */
export function surveyTask(survey: PlaySurvey, task: PlayTask, outer: Reach): { reach: Reach; guesser: NameGuesser } {
  const reach = enterPart(survey, task, outer);
  const own = task.vars.map((entry): [string, Node] => [entry.key, writtenAs(entry).node]);
  const guesser = survey.guesser.with(new Map([...own, ...loopVariable(survey, task, reach)]));
  surveyKeywords(survey, task, outer, reach, guesser);
  const texts = new TextSurvey(survey, guesser);
  surveyLoopFiles(task, { ...reach, isSure: false }, texts);
  for (const entry of [...task.options, ...(task.computedOptions ? [task.computedOptions] : [])]) {
    texts.value(writtenAs(entry).node, reach, EXPRESSIONS[task.module] === entry.key);
    notePasswords(survey, entry.key, writtenAs(entry).node);
  }
  const ofModule = faultsOfModule(task).map((fault) => survey.plugins.explain(fault));
  for (const fault of ofModule) survey.findings.add(fault, reach.isSure && fault.isCertain);
  // A misspelt option has been reported, and is the likely reason for a missing one.
  if (ofModule.length === 0 && !reach.hasModuleDefaults) survey.findings.addAll(missingOptions(task), reach.isSure);
  const [lack] = [
    ...ofModule.filter(({ isCertain }) => isCertain),
    ...faultsOfKeywords(task.keywords),
    ...texts.certainFaults,
  ];
  if (lack) task.lacks = { message: lack.message.message, help: lack.message.help, at: lack.at };
  surveySources(survey, task, reach, texts);
  defineResults(survey, task, reach);
  if (reach.isLocal) noteLocalWork(survey, task, reach, guesser);
  if (task.module === 'fetch') {
    survey.hasWorkedLocally = true;
    noteFetched(survey, patternsOf(nodeNamed(task.options, 'dest'), guesser, reach), reach);
  }
  return { reach, guesser };
}

function loopVariable(survey: PlaySurvey, { module, keywords }: PlayTask, reach: Reach): Map<string, Node> {
  const loop = keywords.find(({ key }) => isLoopKeyword(key));
  if (!loop) return new Map();
  const control = nodeNamed(keywords, 'loop_control');
  const [item, index] = ['loop_var', 'index_var'].map((key) =>
    control?.kind === 'table' ? scalarsIn(control.fields[key])[0]?.text : undefined,
  );
  const { node } = writtenAs(loop);
  // Only an include hands its item on to other tasks.
  if (module.startsWith('include_')) survey.definitions.add(item ?? 'item', { node, reach, rank: 'worked out' });
  else defineName(survey, item ?? 'item', loop.at, reach);
  if (index) defineName(survey, index, loop.at, reach);
  return new Map([[item ?? 'item', node]]);
}

const patternsOf = (node: Node | undefined, guesser: NameGuesser, reach: Reach): NamePattern[] =>
  scalarsWithin(node).flatMap((scalar) => guesser.ofScalar(scalar, reach));

function surveyLoopFiles({ keywords }: PlayTask, reach: Reach, texts: TextSurvey): void {
  for (const entry of keywords.filter(({ key }) => key.startsWith('with_'))) {
    const patterns = patternsOf(writtenAs(entry).node, texts.guesser, reach);
    texts.lookup(shortLookupName(entry.key.slice('with_'.length)), patterns, entry.at, reach);
  }
}

/** The options that name something on this machine, with the folder that it is kept in. */
function sourcesOf({ module, options }: PlayTask): { entry: PlayEntry; kind: string }[] {
  const isOn = (key: string): boolean => {
    const entry = entryNamed(options, key);
    return /^(?:true|yes|on|1)$/i.test(`${entry ? entry.data : moduleNamed(module)?.options[key]?.default}`);
  };
  const isOnHost = isOn('remote_src') || fixedText(entryNamed(options, 'mode')) === 'pull';
  if (isOnHost || (module === 'unarchive' && entryNamed(options, 'copy') && !isOn('copy'))) return [];
  return options.flatMap((entry) => {
    const isFirstWord = module === 'script' && (entry.key === FREE_FORM || entry.key === 'cmd');
    const isVariables = module === 'include_vars' && [FREE_FORM, 'file', 'dir'].includes(entry.key);
    const kind = isFirstWord ? 'files' : isVariables ? 'vars' : moduleNamed(module)?.options[entry.key]?.localFileIn;
    return kind ? [{ entry, kind }] : [];
  });
}

function surveySources(survey: PlaySurvey, task: PlayTask, reach: Reach, texts: TextSurvey): void {
  for (const { entry, kind } of sourcesOf(task)) {
    const written = patternsOf(writtenAs(entry).node, texts.guesser, reach);
    const patterns = task.module === 'script' ? firstWords(written) : written;
    const onHost = entryNamed(task.options, 'remote_src');
    const mayBeMissing = (onHost !== undefined && fixedValue(onHost.data) === undefined) || reach.hasModuleDefaults;
    const paths = findLocalFiles(survey, { kinds: [kind], patterns, at: entry.at, mayBeMissing }, reach);
    const isKnown = patterns.length === 1 && patterns.every(isFixed);
    const inner = {
      ...reach,
      isSure: reach.isSure && isKnown,
      isLoaded: reach.isSure && isKnown,
      isGuess: reach.isGuess || !isKnown,
    };
    if (kind === 'templates') texts.templates(paths, entry.at, inner, delimitersOf(task.options));
    if (kind !== 'vars') continue;
    const files = isKnown ? paths : paths.filter((path) => isNamedAsVariables(path) && posix.extname(path) !== '');
    surveyVariableFiles(survey, files, entry.at, inner);
  }
}

function firstWords(patterns: NamePattern[]): NamePattern[] {
  const words = patterns.map((pattern) => {
    const [, double, single, bare] = /^\s*(?:"([^"]*)"|'([^']*)'|(\S*))/.exec(pattern.text) ?? [];
    return { ...pattern, text: double ?? single ?? bare ?? '' };
  });
  return [...new Map(words.map((word) => [`${word.base} ${word.text}`, word])).values()];
}

function delimitersOf(options: PlayEntry[]): Partial<TagSyntax> {
  const tags = { variable: 'value', block: 'statement', comment: 'comment' } as const;
  const delimiters: Partial<TagSyntax> = {};
  for (const [option, tag] of Object.entries(tags)) {
    const [start, end] = ['start', 'end'].map((side) => scalarsIn(nodeNamed(options, `${option}_${side}_string`))[0]);
    if (start || end) delimiters[tag] = [start?.text ?? JINJA_TAGS[tag][0], end?.text ?? JINJA_TAGS[tag][1]];
  }
  return delimiters;
}

function defineResults(survey: PlaySurvey, { module, options, keywords, at }: PlayTask, reach: Reach): void {
  const registered = fixedText(entryNamed(keywords, 'register'));
  const gathered = {
    include_vars: fixedText(entryNamed(options, 'name')),
    package_facts: 'packages',
    service_facts: 'services',
  };
  const database = module === 'getent' ? `getent_${fixedText(entryNamed(options, 'database'))}` : undefined;
  for (const name of [registered, database, gathered[module as keyof typeof gathered]])
    if (typeof name === 'string') defineName(survey, name, at, reach);
  if (module === 'set_fact' || module === 'add_host') survey.definitions.addAll(options, reach, 'worked out');
}

function noteLocalWork(survey: PlaySurvey, { module, options }: PlayTask, reach: Reach, guesser: NameGuesser): void {
  const row = moduleNamed(module);
  if (!row?.run || row.isLocal) return;
  survey.hasWorkedLocally = true;
  const destination = ['dest', 'path'].map((key) => entryNamed(options, key)).find(Boolean);
  if (!destination || ['stat', 'find', 'slurp', 'wait_for'].includes(module)) return;
  if (patternsOf(writtenAs(destination).node, guesser, reach).some(({ base }) => base !== undefined))
    survey.wanted.writes.push(destination.at);
}

// The keywords that plays, roles, blocks and tasks have in common.
import { scalarsIn } from '../../../files/documents/node.ts';
import { entryNamed, fixedText, textsIn } from '../../../playbook/data.ts';
import { KEYWORDS } from '../../../playbook/keywords.ts';
import type { PlayBlock, PlayEntry } from '../../../program/playbook.ts';
import { faultsOfKeywords } from '../check/keywords.ts';
import { isLoopKeyword } from '../read/keywords.ts';
import { nodeNamed, writtenAs } from '../read/written.ts';
import type { Reach } from './reach.ts';
import type { PlaySurvey } from './survey.ts';
import { TextSurvey } from './texts.ts';

type KeywordsAndVariables = Pick<PlayBlock, 'keywords' | 'vars'>;

const THIS_MACHINE = /^(?:localhost|127\.0\.0\.1|(?:ansible\.builtin\.)?local)$/;

/** Defines its variables, and gives the reach of what it holds. */
export function enterPart(survey: PlaySurvey, { keywords, vars }: KeywordsAndVariables, outer: Reach): Reach {
  const has = (key: string): boolean => (entryNamed(keywords, key)?.data ?? false) !== false;
  const isHere = (key: string): boolean => THIS_MACHINE.test(fixedText(entryNamed(keywords, key)) ?? '');
  const reach = {
    ...outer,
    collections: [...scalarsIn(nodeNamed(keywords, 'collections')).map(({ text }) => text), ...outer.collections],
    isSure: outer.isSure && !keywords.some(mayPassOver),
    isExcused: outer.isExcused || has('ignore_errors') || entryNamed(keywords, 'failed_when') !== undefined,
    isLocal: outer.isLocal || ['hosts', 'connection', 'delegate_to'].some(isHere),
    hasModuleDefaults: outer.hasModuleDefaults || has('module_defaults'),
  };
  survey.definitions.addAll(vars, reach);
  return reach;
}

function mayPassOver({ key, data }: PlayEntry): boolean {
  if (key === 'when') return data !== true;
  if (key === 'tags') return textsIn(data).some((tags) => /\bnever\b|\{\{/.test(tags));
  const isSpelledOut = ['loop', 'with_items', 'with_list'].includes(key) && Array.isArray(data);
  return isLoopKeyword(key) && !(isSpelledOut && data.some((item) => !`${item}`.includes('{{') && `${item}` !== ''));
}

/** `outer` is the reach of the part itself, and `inner` that of what it does. */
export function surveyKeywords(
  survey: PlaySurvey,
  { keywords }: KeywordsAndVariables,
  outer: Reach,
  inner: Reach,
  guesser = survey.guesser,
): void {
  const texts = new TextSurvey(survey, guesser);
  if (!inner.isGuess) inner.handlers.notify(keywords, inner.isSure && !inner.isExcused);
  const isTested = outer.isSure && !keywords.some((entry) => entry.key !== 'when' && mayPassOver(entry));
  const isEntered = outer.isSure && !keywords.some((entry) => !isLoopKeyword(entry.key) && mayPassOver(entry));
  for (const entry of keywords) {
    // A loop's items are worked out before it is known whether there are any.
    const isReached = entry.key === 'when' ? isTested : isLoopKeyword(entry.key) ? isEntered : inner.isSure;
    survey.findings.addAll(faultsOfKeywords([entry], keywords), isReached);
    const { node } = writtenAs(entry);
    const isCondition = KEYWORDS[entry.key]?.isCondition === true;
    // Of a list of conditions, only the first is sure to be tested.
    for (const [index, item] of (node.kind === 'list' ? node.items : [node]).entries()) {
      const isSure = isReached && (index === 0 || !isCondition);
      texts.value(item, { ...inner, isSure }, isCondition);
    }
  }
}

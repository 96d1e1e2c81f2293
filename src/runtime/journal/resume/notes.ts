// What the operator is told of the steps that a resumed run performs again.

import { describeStep } from './from.ts';
import type { History } from './history.ts';
import { describeSuffix, splitKey } from './keys.ts';
import type { StandingWork } from './standing.ts';

const MOST_NAMED = 10;

export const firstFew = (texts: string[]): string[] =>
  texts.length > MOST_NAMED ? [...texts.slice(0, MOST_NAMED), `${texts.length - MOST_NAMED} more`] : texts;

export const describeStops = (history: History): string[] =>
  history
    .stops()
    .map(
      ({ step, keySuffix, isCutOff }) =>
        `step ${describeStep(step)}${describeSuffix(keySuffix)}, which ${isCutOff ? 'was cut off' : 'failed'}`,
    );

/** `ended` is the history as the earlier run left it, and `standing` the part of it that this run counts on. */
export function notesOnRepeats(ended: History, standing: History, { restarted, spared }: StandingWork): string[] {
  const restarts = restarted.map(
    ({ step, keySuffix, role }) => `step ${describeStep(step)}${describeSuffix(keySuffix)}, whose \`${role}\` has run`,
  );
  return [
    ...firstFew(restarts).map((text) => `Starting again: ${text}`),
    ...firstFew(describeRepeats(ended, standing)).map((text) => `Running again: ${text}`),
    ...firstFew(describeStops(standing)).map((text) => `Running again: ${text}`),
    ...(spared.length > 0 ? [`Not repeating anything on ${firstFew(spared).join(', ')}`] : []),
  ];
}

/** The actions that had succeeded, each with its hosts. Handlers run when they are due, so they are not named. */
function describeRepeats(ended: History, standing: History): string[] {
  const hostsOf = new Map<string, Set<string>>();
  for (const { key, status } of ended.ended.values()) {
    const { id, keySuffix } = splitKey(key);
    if (status !== 'ok' || standing.ended.has(key) || /on-fail|on-retry|finally|undo/.test(id)) continue;
    const hosts = hostsOf.get(id) ?? new Set();
    for (const host of ended.hostsIn(keySuffix).slice(-1)) hosts.add(host);
    hostsOf.set(id, hosts);
  }
  return [...hostsOf].flatMap(([id, hosts]) => {
    const step = ended.steps.get(id);
    const where = hosts.size > 0 ? ` on ${firstFew([...hosts]).join(', ')}` : '';
    return step ? `step ${describeStep(step)}${where}, which had finished` : [];
  });
}

// The steps as the scenario has them, each once, with the hosts and items that had the same result together.

import { formatDuration } from '../../../values/display.ts';
import type { TextBlocks } from './blocks.ts';
import { alike, badge, folded, html, type Markup, nameList, type PageContent } from './markup.ts';
import type { PublishedPlace, PublishedStep } from './published.ts';

/** All runs of one step. */
interface StepRuns {
  first: PublishedStep;
  runs: PublishedStep[];
  inner: Map<string, StepRuns>;
}

export const titleOf = ({ role, label, source }: PublishedPlace): Markup =>
  html`<b>${role !== 'step' && `${role}: `}${label}</b> <small>${source}</small>`;

export function whereOf({ host, delegate, item }: PublishedPlace): string | undefined {
  const place = delegate && host ? `${delegate} for ${host}` : (delegate ?? host);
  return place && item ? `${place}: ${item}` : (place ?? item);
}

export const outputOf = ({ detail, stdout, stderr, truncated }: PublishedStep, blocks: TextBlocks): PageContent => [
  blocks.show('command', detail),
  blocks.show('stdout', stdout),
  blocks.show('stderr', stderr, truncated && 'A report keeps only the last 16 KiB of each stream.'),
];

export function stepList(steps: PublishedStep[], changedWord: string, blocks: TextBlocks): Markup[] {
  const statusOf = ({ status, allowed, changed }: PublishedStep): string =>
    allowed ? 'failed but allowed' : status === 'ok' && changed ? changedWord : status;
  const noteOf = ({ key, attempts, reason, error }: PublishedStep): string =>
    [attempts > 1 && `${attempts} attempts`, reason, error?.step?.key === key && error.message]
      .filter(Boolean)
      .join('; ');

  const result = (runs: [PublishedStep, ...PublishedStep[]]): Markup => {
    const [first] = runs;
    const longest = runs.reduce((most, run) => Math.max(most, run.duration_ms), 0);
    const time = html`<aside>${runs.length > 1 && 'up to '}${formatDuration(longest)}</aside>`;
    const heading = [time, badge(statusOf(first)), nameList(runs.map(whereOf)), ' ', noteOf(first)];
    return html`<div>${heading}${outputOf(first, blocks)}</div>`;
  };
  const list = (level: Map<string, StepRuns>): Markup[] =>
    [...level.values()].map(({ first, runs, inner }) => {
      const failedFirst = runs.sort((a, b) => Number(b.status === 'failed') - Number(a.status === 'failed'));
      const groups = alike(failedFirst, (run) => [statusOf(run), noteOf(run), run.detail, run.stdout, run.stderr]);
      return html`<article>${titleOf(first)}${folded(groups.map(result))}${list(inner)}</article>\n`;
    });
  return list(treeOf(steps));
}

function treeOf(steps: PublishedStep[]): Map<string, StepRuns> {
  const top = new Map<string, StepRuns>();
  const byKey = new Map<string | undefined, StepRuns>();
  // A step with `hosts` or a loop is reported as a whole, and then for each host or item under the same id.
  const wholes = new Set<string | undefined>();
  for (const step of steps) {
    const parent = byKey.get(step.parent);
    const level = parent?.inner ?? top;
    const isRepetition = parent?.first.id === step.id;
    const own = (isRepetition ? parent : level.get(step.id)) ?? { first: step, runs: [], inner: new Map() };
    if (isRepetition) wholes.add(step.parent);
    else level.set(step.id, own);
    byKey.set(step.key, own);
  }
  for (const step of steps) if (!wholes.has(step.key)) byKey.get(step.key)?.runs.push(step);
  return top;
}

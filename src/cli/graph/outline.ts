import { visible } from '../../compiler/emit/visible.ts';
import type { Entry, Loop, Step } from '../../program/index.ts';
import type { StepRole } from '../../program/plan.ts';
import { actionName, isAction } from '../../program/walk.ts';
import { describe } from '../../values/describe.ts';
import { showText } from '../../values/show.ts';

/** A step or an entry point, as every format draws it. Its texts are single lines. */
export interface Outline {
  label: string;
  /** The action, then hosts, loop, condition and retries. */
  notes: string[];
  /** The siblings that it waits for, by their place. */
  needs: number[];
  repeats: boolean;
  isParallel: boolean;
  steps: Outline[];
  branches: { role: Exclude<StepRole, 'step'>; steps: Outline[] }[];
}

const LONGEST_NOTE = 72;

export function outlineOf(entry: Entry, scenario: string): Outline {
  return {
    label: visible(entry.name ?? scenario),
    notes: [],
    needs: [],
    repeats: false,
    isParallel: false,
    steps: outlines(entry.body.steps),
    branches: branchesOf(entry),
  };
}

const outlines = (steps: Step[]): Outline[] =>
  steps.map((step) => ({
    label: visible(step.label),
    notes: notesOf(step).map((note) => visible(shorten(note))),
    needs: (step.needs ?? []).map((id) => steps.findIndex((sibling) => sibling.id === id)),
    repeats: step.loop !== undefined,
    isParallel: step.body.action === 'parallel',
    steps: isAction(step.body) ? [] : outlines(step.body.steps),
    branches: branchesOf(step),
  }));

function branchesOf(
  owner: Pick<Step, 'else' | 'retry' | 'handlers' | 'undo' | 'onFail' | 'finally'>,
): Outline['branches'] {
  const lists = [
    ['else', owner.else],
    ['on-retry', owner.retry?.onRetry],
    ['handler', owner.handlers],
    ['undo', owner.undo],
    ['on-fail', owner.onFail],
    ['finally', owner.finally],
  ] as const;
  return lists.flatMap(([role, steps]) => (steps?.length ? { role, steps: outlines(steps) } : []));
}

function notesOf({ body, hosts, once, delegate, loop, when, retry, allowFailure }: Step): string[] {
  const notes = [
    'sequence' in body && body.sequence ? `sequence ${body.sequence}` : actionName(body),
    hosts && `on ${showText(hosts.selector)}`,
    hosts?.batch && `in batches of ${showText(hosts.batch)}`,
    hosts?.lockstep && 'in lockstep',
    once && 'once',
    delegate && `delegated to ${showText(delegate.selector)}`,
    loop && loopNote(loop),
    loop?.until && `until ${describe(loop.until)}`,
    when && `when ${describe(when)}`,
    retry && `up to ${showText(retry.attempts)} attempts`,
    'ready' in body && 'keeps running',
    'failFast' in body && 'fails fast',
    allowFailure && 'may fail',
  ];
  return notes.filter((note) => typeof note === 'string');
}

const loopNote = (loop: Loop): string =>
  loop.over === 'items'
    ? `for each ${loop.as.join(', ')} in ${describe(loop.items)}`
    : `for each ${loop.axes.map(({ name }) => name).join(' × ')}`;

const shorten = (text: string): string =>
  text.length > LONGEST_NOTE ? `${[...text].slice(0, LONGEST_NOTE - 1).join('')}…` : text;

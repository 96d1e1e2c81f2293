import type { Node } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import { call } from '../kit/expr.ts';
import { type Draft, type DraftTable, native, template } from '../kit/native.ts';
import { guardScripts } from './shell/command.ts';

const LISTS = new Set(['steps', 'parallel', 'else', 'on-fail', 'finally']);
const BESIDE_THE_ACTION = ['else', 'on-fail', 'finally'];
const PLAIN_BLOCK = /^((when|else|steps) ?)*$/;

export const finishedSteps = (steps: DraftTable[], at: Span): Node => withPositions(native(tidySteps(steps), at), at);

/** Gives a node that has no position that of its first part, so that a failure names the line of its step. */
function withPositions(node: Node, nowhere: Span): Node {
  if (node.kind === 'scalar' || node.span !== nowhere) return node;
  const parts = node.kind === 'list' ? node.items : Object.values(node.fields);
  const spans = parts.map((part) => part && withPositions(part, nowhere).span);
  node.span = spans.find((span) => span && span !== nowhere) ?? nowhere;
  if (node.kind === 'table')
    for (const [key, part] of Object.entries(node.fields))
      node.keys.set(key, part?.span === nowhere ? node.span : (part?.span ?? nowhere));
  return node;
}

/** Steps as a person would write them: what stayed empty is left out, and a block around one step is that step. */
export function tidySteps(steps: DraftTable[]): DraftTable[] {
  return steps.map(tidyStep).filter((step) => Object.keys(step).length > 0);
}

function tidyValue(key: string, value: Draft): Draft {
  if (value instanceof Map) return value.size > 0 ? value : undefined;
  if (key === 'capture' && value) return (value as DraftTable).as ? value : (value as DraftTable).name;
  if (!LISTS.has(key) || !value) return value;
  const steps = tidySteps(value as DraftTable[]);
  return steps.length > 0 || key === 'steps' || key === 'parallel' ? steps : undefined;
}

/** These tools give a folder to one command. Our `cwd` also holds for the steps beside it, and is added to theirs. */
const outOfFolder = (steps: Draft): Draft => [
  { description: 'Back in the working directory', cwd: template(call('abspath', '.')), steps },
];

function tidyStep(step: DraftTable): DraftTable {
  guardScripts(step);
  const entries = Object.entries(step).map(([key, value]) => [key, tidyValue(key, value)] as const);
  const tidy = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  for (const key of tidy.cwd ? BESIDE_THE_ACTION : []) if (tidy[key]) tidy[key] = outOfFolder(tidy[key]);
  const [only, other] = (tidy.steps as DraftTable[] | undefined) ?? [];
  const canMerge =
    only &&
    !other &&
    PLAIN_BLOCK.test(Object.keys(tidy).join(' ')) &&
    !(tidy.else && only.cwd) &&
    !['when', 'for_each', 'matrix', 'variables', 'env'].some((key) => key in only);
  return canMerge ? { name: only.name, when: tidy.when, ...only, else: tidy.else } : tidy;
}

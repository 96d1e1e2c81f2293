import type { Span } from '../../../runtime/program/index.ts';
import type { Node } from '../../read/node.ts';
import { type Draft, type DraftTable, native } from '../kit/native.ts';

const LISTS = new Set(['steps', 'parallel', 'else', 'on-fail', 'finally']);
const PLAIN_BLOCK = /^((when|else|steps) ?)*$/;

export const finishedSteps = (steps: DraftTable[], at: Span): Node => placed(native(tidySteps(steps), at), at);

/** What has no position of its own stands where its first part does, so that a failure names the line of its step. */
function placed(node: Node, nowhere: Span): Node {
  if (node.kind === 'scalar' || node.span !== nowhere) return node;
  const parts = node.kind === 'list' ? node.items : Object.values(node.fields);
  const spans = parts.map((part) => part && placed(part, nowhere).span);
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

function tidyStep(step: DraftTable): DraftTable {
  const entries = Object.entries(step).flatMap(([key, value]): [string, Draft][] => {
    const tidied =
      LISTS.has(key) && value
        ? tidySteps(value as DraftTable[])
        : key === 'capture' && value
          ? (value as DraftTable).name && shortCapture(value as DraftTable)
          : value;
    const isEmpty =
      tidied instanceof Map
        ? tidied.size === 0 && !(key === 'set' && step.name)
        : key === 'else' && Array.isArray(tidied) && tidied.length === 0;
    return tidied === undefined || isEmpty ? [] : [[key, tidied]];
  });
  const tidy = Object.fromEntries(entries);
  const [only, other] = (tidy.steps as DraftTable[] | undefined) ?? [];
  const canMerge =
    only &&
    !other &&
    PLAIN_BLOCK.test(Object.keys(tidy).join(' ')) &&
    !['when', 'for_each', 'matrix', 'variables', 'env'].some((key) => key in only);
  return canMerge ? { name: only.name, when: tidy.when, ...only, else: tidy.else } : tidy;
}

const shortCapture = (capture: DraftTable): Draft => (capture.as ? capture : capture.name);

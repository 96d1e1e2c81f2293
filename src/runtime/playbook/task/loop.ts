// The items of `loop` and `with_*`, and `loop_control`.

import { str } from '../../../jinja/values/print.ts';
import { Dict, type JinjaValue, typeName } from '../../../jinja/values/value.ts';
import { entryNamed, isPlayTable } from '../../../playbook/data.ts';
import type { TaskValues } from '../../../playbook/task-values.ts';
import type { HostValues } from '../../../playbook/variables/index.ts';
import type { PlayEntry, PlayTask } from '../../../program/playbook.ts';
import { RunError } from '../../../values/errors.ts';
import { reading, TaskKeywords } from '../basics/keywords.ts';

const LONGEST_LABEL = 100;

/** Where `with_first_found` looks, if not in `files`. */
const FOLDERS: Record<string, 'templates' | 'vars'> = { template: 'templates', include_vars: 'vars' };

export const loopOf = ({ keywords }: PlayTask): PlayEntry | undefined =>
  keywords.find(({ key, data }) => (key === 'loop' && data !== null) || key.startsWith('with_'));

export function loopControlOf({ keywords }: PlayTask, values: TaskValues): TaskKeywords {
  const control = entryNamed(keywords, 'loop_control');
  if (!control || !isPlayTable(control.data)) return new TaskKeywords([], values);
  return new TaskKeywords([control.data.pairs.map(([key, data]) => ({ key: `${key}`, data, at: control.at }))], values);
}

/** The variables of each iteration. */
export function iterationsOf(task: PlayTask, loop: PlayEntry, values: HostValues): Map<string, JinjaValue>[] {
  const items = reading(loop, () => itemsOf(loop, task, values));
  const control = loopControlOf(task, values);
  const [name = 'item', indexName] = [control.text('loop_var'), control.text('index_var')];
  const [isExtended, hasAllItems = true] = [control.flag('extended'), control.flag('extended_allitems')];
  return items.map((item, index) => {
    const variables = new Map<string, JinjaValue>().set(name, item).set('ansible_loop_var', name);
    if (indexName) variables.set(indexName, BigInt(index)).set('ansible_index_var', indexName);
    return isExtended ? variables.set('ansible_loop', positionIn(items, index, hasAllItems)) : variables;
  });
}

function itemsOf({ key, data }: PlayEntry, { module }: PlayTask, values: HostValues): JinjaValue[] {
  if (key !== 'loop') return values.lookup(key.slice('with_'.length), data, FOLDERS[module]);
  const items = values.fillKeepingOmit(data);
  if (Array.isArray(items)) return items;
  const help = items instanceof Dict ? 'add `| dict2items`' : 'for a lookup, write `query(…)`';
  throw new RunError(`\`loop\` needs a list, but this is of type ${typeName(items)}`, help);
}

function positionIn(items: JinjaValue[], index: number, hasAllItems: boolean): Dict {
  const { length } = items;
  const fields: Record<string, JinjaValue | undefined> = {
    index: BigInt(index + 1),
    index0: BigInt(index),
    first: index === 0,
    last: index === length - 1,
    length: BigInt(length),
    revindex: BigInt(length - index),
    revindex0: BigInt(length - index - 1),
    allitems: hasAllItems ? items : undefined,
    nextitem: items[index + 1],
    previtem: items[index - 1],
  };
  return new Dict(Object.entries(fields).filter((entry): entry is [string, JinjaValue] => entry[1] !== undefined));
}

/** `mask` comes before the cut, which could leave half a secret. */
export function itemLabel(task: PlayTask, values: TaskValues, mask: (value: JinjaValue) => string): string {
  const item = values.variable(str(values.variable('ansible_loop_var') ?? 'item')) ?? null;
  const label = mask(labelOrNothing(task, values) ?? item);
  return label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}…` : label;
}

/** A label often keeps a password off the screen, so one that cannot be worked out does not give way to the item. */
function labelOrNothing(task: PlayTask, values: TaskValues): JinjaValue | undefined {
  try {
    return loopControlOf(task, values).value('label');
  } catch (error) {
    if (error instanceof RunError) return 'an item';
    throw error;
  }
}

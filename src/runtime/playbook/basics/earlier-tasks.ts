// What the journal of an earlier run says of a playbook's tasks.

import type { Ended, JournalRecord } from '../../journal/records.ts';

/** Names a task, or a block, on one host. */
export interface TaskAddress {
  id: string;
  /** The items of the includes around it. */
  items: string;
  /** For a task with `run_once`, its batch stands here, since another host may be the first next time. */
  host: string;
  /** In its own loop. */
  index?: number;
}

export const keyOfTask = ({ id, items, host, index }: TaskAddress): string => JSON.stringify([id, items, host, index]);

export function addressOf(key: string): TaskAddress {
  const [id, items, host, index] = JSON.parse(key);
  return { id, items, host, index: index ?? undefined };
}

type TaskRecord = Exclude<JournalRecord, { type: 'run' }>;

export class EarlierTasks {
  /** Those that still hold. A block whose `rescue` or `always` has run after a failure starts again, unless it was got past. */
  readonly records: TaskRecord[];
  readonly recordIds: string[];
  readonly #ended = new Map<string, Ended>();
  readonly #passed: Set<string>;
  readonly #rescuedBlocks: TaskAddress[];

  constructor(all: TaskRecord[]) {
    const keysOf = (wanted: TaskRecord['type']): string[] =>
      all.flatMap(({ type, key }) => (type === wanted ? key : []));
    this.recordIds = keysOf('recorded');
    const passed = new Set(keysOf('passed'));
    const cleaned = keysOf('cleanup');
    const restarted = cleaned.filter((key) => !passed.has(key)).map(addressOf);
    this.records = all.filter(
      (record) => record.type === 'recorded' || !restarted.some((block) => isInside(record, block)),
    );
    this.#passed = new Set(this.records.flatMap(({ type, key }) => (type === 'passed' ? key : [])));
    this.#rescuedBlocks = cleaned.filter((key) => this.#passed.has(key)).map(addressOf);
    for (const record of this.records) {
      if (record.type === 'started') this.#ended.delete(record.key);
      else if (record.type === 'ended') this.#ended.set(record.key, record);
    }
  }

  /** How it ended, if it succeeded or the run got past its failure. */
  endOf(address: TaskAddress): Ended | undefined {
    const ended = this.#ended.get(keyOfTask(address));
    if (ended?.status !== 'failed') return ended;
    const wasIgnored = this.#passed.has(keyOfTask({ ...address, index: undefined }));
    return wasIgnored || this.#rescuedBlocks.some((block) => isInside(ended, block)) ? ended : undefined;
  }
}

function isInside(record: TaskRecord, block: TaskAddress): boolean {
  const { id, items, host } = addressOf(record.key);
  const actor = record.type === 'ended' ? record.outputs?.host : undefined;
  return `${id}.`.startsWith(`${block.id}.`) && items.startsWith(block.items) && (actor ?? host) === block.host;
}

// `--resume` goes through the playbook again, and takes each finished task's result from the journal.

import { fromNative, toNative } from '../../jinja/values/native.ts';
import { repr } from '../../jinja/values/print.ts';
import { Dict, type JinjaValue } from '../../jinja/values/value.ts';
import { textsIn } from '../../playbook/data.ts';
import type { ModuleOptions, ModuleResult } from '../../playbook/modules/definition.ts';
import { optionsOf } from '../../playbook/modules/options.ts';
import type { OutlineNode } from '../../playbook/outline.ts';
import { LazyDict } from '../../playbook/templating/lazy-dict.ts';
import { LimitError } from '../../values/errors.ts';
import { digest } from '../journal/digest.ts';
import type { Journal } from '../journal/journal.ts';
import { type Ended, mapTable, restore, store } from '../journal/records.ts';
import { type EarlierTasks, keyOfTask, type TaskAddress } from './earlier-tasks.ts';
import type { TaskItem, TaskTurn } from './item.ts';
import { dictOf, type ItemEnd } from './results.ts';
import type { PlayHost, TaskPlace } from './state.ts';

const MAY_VARY = /\b(lookup|query|q|now)\(|\b(random|shuffle|strftime|password_hash)\b/;

const PLAIN_FIELDS = ['changed', 'failed', 'skipped', 'rc'];

export class TaskJournal {
  earlier: EarlierTasks | undefined;

  /** A check writes none. */
  constructor(private readonly journal: Journal | undefined) {}

  /** Does the work, unless an earlier run has, with the same options. */
  async around(item: TaskItem, options: ModuleOptions, work: () => Promise<ItemEnd>): Promise<ItemEnd> {
    const address = addressOfItem(item);
    const { place, discretion, progress } = item;
    // The digest of a password could be guessed.
    const signature = discretion.isSecret ? '' : signatureOf(item, options);
    const ended = place.isFresh ? undefined : this.earlier?.endOf(address);
    if (ended && ended.outputs?.signature !== signature)
      place.frame.run.log(
        'warn',
        `${progress.ref.source}: this task runs again, since its options have changed`,
        progress.ref,
      );
    // Running it again is the only way to a secret result, and is harmless if it changed nothing.
    else if (ended && (ended.changed || !ended.withheld)) {
      for (const host of item.sharers) host.replayCount++;
      return replayOf(ended, progress.ref.source);
    }
    this.journal?.write({ type: 'started', key: keyOfTask(address) });
    const end = await work();
    this.journal?.write(endedRecordOf(item, end, signature));
    return end;
  }

  /** A `set_fact` is run again, and must give later tasks the time or the random value that it gave the finished ones. */
  steadyOptions(item: TaskItem, options: ModuleOptions): ModuleOptions {
    const { part } = item.node;
    const mayVary = part.options.some(({ data }) => textsIn(data).some((text) => MAY_VARY.test(text)));
    if (part.module !== 'set_fact' || !mayVary || item.discretion.isSecret) return options;
    const address = addressOfItem(item);
    const now = Object.fromEntries([...options.all].map(([name, value]) => [name, store(toNative(value))]));
    const kept = this.earlier?.endOf(address)?.fields;
    const root = item.place.batch.whole.folder.root;
    // A bundle's folder is another in each run.
    if (!kept && !JSON.stringify(now).includes(root))
      this.journal?.write({
        type: 'ended',
        key: keyOfTask(address),
        status: 'ok',
        fields: now,
        outputs: { host: item.host.name },
      });
    if (!kept || JSON.stringify(kept) === JSON.stringify(now)) return options;
    item.place.frame.run.log(
      'warn',
      `${item.progress.ref.source}: the values of the earlier run are kept`,
      item.progress.ref,
    );
    return optionsOf(new Map(Object.entries(kept).map(([name, value]) => [name, fromNative(restore(value))])));
  }

  /** Its failure is ignored. */
  notePassed(turn: TaskTurn): void {
    this.journal?.write({ type: 'passed', key: keyOfTask(addressOfTurn(turn)), status: 'failed' });
  }

  /** A block's `rescue` or `always` begins after a failure, or the host has got past that. */
  noteBlock(what: 'cleanup' | 'passed', { id }: OutlineNode, host: PlayHost, { items }: TaskPlace): void {
    const key = keyOfTask({ id, items, host: host.name });
    this.journal?.write(what === 'cleanup' ? { type: what, key, role: 'on-fail' } : { type: what, key, status: 'ok' });
  }
}

const addressOfTurn = ({ node, place, host, isOnce }: TaskTurn): TaskAddress => ({
  id: node.id,
  items: place.items,
  host: isOnce && !place.batch.isFree ? `batch ${place.batch.number}` : host.name,
});

const addressOfItem = (item: TaskItem): TaskAddress => ({ ...addressOfTurn(item), index: item.iteration?.index });

function signatureOf({ node, place, progress }: TaskItem, options: ModuleOptions): string {
  const { run } = place.frame;
  const text = `${node.part.at.file} ${progress.ref.delegate} ${repr(new Dict(options.all))}`;
  return digest(run.masker.mask(text.replaceAll(place.batch.whole.folder.root, '')));
}

function endedRecordOf(item: TaskItem, { result, fault }: ItemEnd, signature: string): Ended {
  const isRead = item.keywords.own.entries('register').length > 0 || result.ansible_facts !== undefined || fault;
  const stored = mapTable(Object.fromEntries(Object.entries(result).filter(([, value]) => value !== undefined)), store);
  const plain = Object.fromEntries(Object.entries(stored).filter(([name]) => PLAIN_FIELDS.includes(name)));
  return {
    type: 'ended',
    key: keyOfTask(addressOfItem(item)),
    status: fault ? 'failed' : 'ok',
    changed: result.changed,
    outputs: { signature, host: item.host.name, plain, ...(isRead && { names: Object.keys(stored) }) },
    ...(isRead && (item.discretion.isSecret ? { withheld: ['.'] } : { fields: stored })),
  };
}

function replayOf({ status, fields, outputs, withheld }: Ended, source: string): ItemEnd {
  const result = restore(fields ?? outputs?.plain ?? {}) as ModuleResult;
  const names = Array.isArray(outputs?.names) ? outputs.names.map(String) : [];
  return {
    result,
    registered: withheld && secretResult(dictOf(result), names, source),
    fault: status === 'failed' ? { message: 'it failed in the earlier run' } : undefined,
    isReplayed: true,
  };
}

/** A field that was not stored must not read as one that is absent. */
function secretResult(plain: Dict, names: string[], source: string): Dict {
  const fieldNamed = (name: string): JinjaValue | undefined => {
    if (plain.get(name) !== undefined || !names.includes(name)) return plain.get(name);
    throw new LimitError(
      `the result of the task at ${source} may hold a secret, so the earlier run did not store its \`${name}\``,
      'run from the start, without --resume',
    );
  };
  return new LazyDict(() => names, fieldNamed);
}

// `--resume` goes through the playbook again, and takes each finished task's result from the journal.

import { fromNative, toNative } from '../../../jinja/values/native.ts';
import { repr } from '../../../jinja/values/print.ts';
import { Dict, type JinjaValue } from '../../../jinja/values/value.ts';
import { textsIn } from '../../../playbook/data.ts';
import type { ModuleOptions, ModuleResult } from '../../../playbook/modules/definition.ts';
import { moduleNamed } from '../../../playbook/modules/index.ts';
import { optionsOf } from '../../../playbook/modules/options.ts';
import type { OutlineNode } from '../../../playbook/outline.ts';
import { LazyDict } from '../../../playbook/templating/lazy-dict.ts';
import { LimitError } from '../../../values/errors.ts';
import { digest } from '../../journal/digest.ts';
import { type Ended, restore, type StoredTable, store } from '../../journal/records.ts';
import { FIELDS } from '../../journal/withhold.ts';
import { keyOfTask, type TaskAddress } from '../basics/earlier-tasks.ts';
import type { PlayHost, TaskPlace } from '../basics/state.ts';
import type { TaskItem, TaskTurn } from './item.ts';
import { dictOf, type ItemEnd } from './results.ts';
import { digestOfSent } from './sent-files.ts';

const MAY_VARY = /\b(lookup|query|q|now)\(|\b(random|shuffle|strftime|password_hash)\b/;

/** The fields that are stored of every result, a secret one too. */
const PLAIN_FIELDS = ['changed', 'failed', 'skipped', 'rc'];

/** Does the work, unless an earlier run has, with the same options, files and text of its template. */
export async function unlessDoneEarlier(
  item: TaskItem,
  options: ModuleOptions,
  work: () => Promise<ItemEnd>,
): Promise<ItemEnd> {
  const { place, discretion, progress } = item;
  const { journal, earlier } = place.batch.whole;
  const address = addressOfItem(item);
  // The digest of a password could be guessed.
  const signature = discretion.isSecret ? '' : signatureOf(item, options);
  const sent = journal && !discretion.isSecret ? await digestOfSent(item, options) : undefined;
  const ended = place.isFresh ? undefined : earlier?.endOf(address);
  if (ended && ended.outputs?.signature !== signature)
    warn(item, 'this task runs again, since its options have changed');
  else if (ended && hasOtherText(item, options, ended))
    warn(item, 'this task runs again, since its template now gives another text');
  else if (sent && ended?.outputs?.sent && ended.outputs.sent !== sent)
    warn(item, 'this task runs again, since the files that it sends have changed');
  // Running it again is the only way to a secret result, and is harmless if it changed nothing.
  else if (ended && (ended.changed || !ended.withheld)) {
    for (const host of item.sharers) host.replayCount++;
    return replayOf(ended, progress.ref.source);
  }
  journal?.write({ type: 'started', key: keyOfTask(address) });
  const end = await work();
  journal?.write(endedRecordOf(item, end, { signature, ...(sent && { sent }) }));
  return end;
}

/** A `set_fact` is run again, and must give later tasks the time or the random value that it gave the finished ones. */
export function steadyOptions(item: TaskItem, options: ModuleOptions): ModuleOptions {
  const { node, place, host, discretion } = item;
  const { journal, earlier, folder } = place.batch.whole;
  const mayVary = node.part.options.some(({ data }) => textsIn(data).some((text) => MAY_VARY.test(text)));
  if (node.part.module !== 'set_fact' || !mayVary || discretion.isSecret) return options;
  const address = addressOfItem(item);
  const fields = Object.fromEntries([...options.all].map(([name, value]) => [name, store(toNative(value))]));
  const kept = earlier?.endOf(address)?.fields;
  // A bundle's folder is another in each run.
  if (!kept && !JSON.stringify(fields).includes(folder.root))
    journal?.write({ type: 'ended', key: keyOfTask(address), status: 'ok', fields, outputs: { host: host.name } });
  if (!kept || JSON.stringify(kept) === JSON.stringify(fields)) return options;
  warn(item, 'this task keeps the values that it had in the earlier run');
  return optionsOf(new Map(Object.entries(kept).map(([name, value]) => [name, fromNative(restore(value))])));
}

export function noteIgnoredFailure(turn: TaskTurn): void {
  turn.place.batch.whole.journal?.write({ type: 'passed', key: keyOfTask(addressOfTurn(turn)), status: 'failed' });
}

/** A block's `rescue` or `always` begins after a failure, or the host has got past that. */
export function noteBlock(
  what: 'cleanup' | 'passed',
  { id }: OutlineNode,
  host: PlayHost,
  { items, batch }: TaskPlace,
): void {
  const key = keyOfTask({ id, items, host: host.name });
  batch.whole.journal?.write(
    what === 'cleanup' ? { type: what, key, role: 'on-fail' } : { type: what, key, status: 'ok' },
  );
}

const warn = ({ place, progress: { ref } }: TaskItem, message: string): void =>
  place.frame.run.log('warn', `${ref.source}: ${message}`, ref);

const addressOfTurn = ({ node, place, host, isOnce }: TaskTurn): TaskAddress => ({
  id: node.id,
  items: place.items,
  host: isOnce && !place.batch.isFree ? `batch ${place.batch.number}` : host.name,
});

const addressOfItem = (item: TaskItem): TaskAddress => ({ ...addressOfTurn(item), index: item.iteration?.index });

const digestIn = ({ frame, batch }: TaskPlace, text: string): string =>
  digest(frame.run.masker.mask(text.replaceAll(batch.whole.folder.root, '')));

const signatureOf = ({ node, place, progress }: TaskItem, options: ModuleOptions): string =>
  digestIn(place, `${node.part.at.file} ${progress.ref.delegate} ${repr(new Dict(options.all))}`);

/** The operator may have mended the template, or a variable in it, before resuming. */
function hasOtherText({ node, place, values }: TaskItem, options: ModuleOptions, { outputs }: Ended): boolean {
  const render = moduleNamed(node.part.module)?.render;
  if (!render || outputs?.rendered === undefined) return false;
  return digestIn(place, render(options, { values })) !== outputs.rendered;
}

function endedRecordOf(item: TaskItem, { result, fault }: ItemEnd, digests: StoredTable): Ended {
  const isRead = item.keywords.own.entries('register').length > 0 || result.ansible_facts !== undefined || fault;
  const names = Object.keys(result).filter((name) => result[name] !== undefined);
  const stored = (some: string[]): StoredTable => Object.fromEntries(some.map((name) => [name, store(result[name])]));
  const plain = stored(names.filter((name) => PLAIN_FIELDS.includes(name)));
  const text = item.discretion.isSecret ? undefined : item.values.lastRendered;
  const rendered = text !== undefined && { rendered: digestIn(item.place, text) };
  return {
    type: 'ended',
    key: keyOfTask(addressOfItem(item)),
    status: fault ? 'failed' : 'ok',
    changed: result.changed,
    outputs: { ...digests, host: item.host.name, plain, ...rendered, ...(isRead && { names }) },
    ...(isRead && (item.discretion.isSecret ? { withheld: [FIELDS] } : { fields: stored(names) })),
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

// What a host's history must say of the changes that `--undo` cannot take back.

import { builders } from '../../../program/builders.ts';
import { RunError } from '../../../values/errors.ts';
import { actingHost, type Frame } from '../../engine/frame.ts';
import type { RunHost } from '../../engine/host.ts';
import { succeeded } from '../../engine/outcome.ts';
import type { TaskPlace } from '../basics/state.ts';
import { frameOn } from './acting.ts';
import type { TaskItem } from './item.ts';

/** A record that `--undo` does not look for could be taken for a whole run of another host on the same machine. */
export function frameForTask(acting: RunHost, name: string, place: TaskPlace): Frame {
  const isUnrecorded = !place.batch.whole.connections.foreseenOf(name).includes(acting);
  return { ...frameOn(acting, place), isUnrecorded };
}

/** `isReversible` says that operations have made all of the task's changes. `frame` is where it has acted. */
export async function noteChange(item: TaskItem, frame: Frame, isReversible: boolean): Promise<void> {
  if (!frame.run.records) return;
  const { host, place, progress } = item;
  const { label, source, delegate } = progress.ref;
  const { connections } = place.batch.whole;
  if (!frame.isUnrecorded) return isReversible ? undefined : noteIrreversible(item, frame, label);

  const why = `no play logs in to ${delegate ?? host.name} as this task does`;
  frame.run.log('warn', `${source}: --undo will not reverse this change, since ${why}`, progress.ref);
  const [own] = connections.foreseenOf(host.name);
  if (own) await noteIrreversible(item, frameOn(own, place), `${label}, on ${actingHost(frame).name}`);
}

/** The history lists it as it lists a command that has no `undo`. */
async function noteIrreversible({ progress }: TaskItem, frame: Frame, label: string): Promise<void> {
  const command = { form: 'list' as const, words: [builders.literal(label)] };
  const step = { ...progress.step, body: { action: 'remote' as const, command } };
  const watched = { step, ref: { ...progress.ref, label }, replayed: undefined };
  const noted = await frame.run.records?.aroundAction(watched, frame, async () => ({ ...succeeded(), changed: true }));
  if (noted?.faults[0]) throw new RunError(noted.faults[0].message, noted.faults[0].help);
}

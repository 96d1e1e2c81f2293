// Where a step's notifications and keys are kept: on the host that it acts on, or else the server, or else this machine.

import type { Expr } from '../../program/index.ts';
import { nameOfRecords } from '../../program/product.ts';
import { sudoUser } from '../../values/sudo-user.ts';
import type { Frame, Run } from '../engine/frame.ts';
import { textIn } from '../engine/frame-values.ts';
import type { RunHost } from '../engine/host.ts';
import { askHost } from '../hosts/ask-host.ts';
import type { NamedScript } from '../hosts/machine.ts';

const keeperOf = ({ delegate, host, run }: Frame): RunHost | undefined => delegate ?? host ?? run.inventory.server;

export const hostNameOf = (frame: Frame): string => keeperOf(frame)?.name ?? 'localhost';

/** A dry run reaches no host, and a check none that only the real run could name. */
export const canAsk = (frame: Frame): boolean => frame.run.performer.contactsMachines && !keeperOf(frame)?.isUnknown;

export const userIn = (frame: Frame, sudo: true | Expr | undefined): string | undefined =>
  sudoUser(sudo === true ? 'true' : sudo && textIn(frame, sudo));

/** Several hosts may be one machine, each with its own records. What a name left that is gone belongs to whoever finds it. */
export const belongsTo = (frame: Frame, recordedName: string): boolean =>
  recordedName === hostNameOf(frame) || !isHostName(recordedName, frame.run);

const isHostName = (name: string, { inventory }: Run): boolean =>
  [...inventory.named, inventory.server].some((host) => host?.name === name);

export async function askRecords(
  frame: Frame,
  script: NamedScript,
  sudo: string | undefined,
  values: Record<string, string>,
): Promise<string[]> {
  const { run, signal } = frame;
  const host = keeperOf(frame);
  if (host) await run.lock?.(host.machine);
  const place = { __scc_scenario: nameOfRecords(run.program), __scc_host: hostNameOf(frame) };
  return askHost(host?.machine ?? run.machines.local, script, { values: { ...place, ...values }, sudo, signal });
}

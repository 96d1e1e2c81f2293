import type { OutlineNode } from '../../../playbook/outline.ts';
import type { StepRole } from '../../../program/plan.ts';
import { despiteFailure } from '../basics/failures.ts';
import type { NodeWalker, PlayHost, TaskPlace } from '../basics/state.ts';
import { noteBlock } from '../task/task-journal.ts';

type BlockNode = Extract<OutlineNode, { is: 'block' }>;

/** `place` is inside the block. */
export async function runBlock(node: BlockNode, hosts: PlayHost[], place: TaskPlace, walk: NodeWalker): Promise<void> {
  const { children, rescue, always } = node;
  const { run } = place.batch.whole;
  const inRole = (role: StepRole): TaskPlace => ({ ...place, frame: { ...place.frame, role } });
  const mayCleanUp = ({ failure }: PlayHost): boolean => !failure?.isFinal && !run.signal.aborted;

  await walk(children, hosts, rescue.length > 0 ? { ...place, isRescued: true } : place);
  if (rescue.length + always.length === 0) return;
  const troubled = hosts.filter((host) => host.failure && mayCleanUp(host));
  for (const host of troubled) noteBlock('cleanup', node, host, place);

  // Once the play has been stopped for all, nothing brings a host back.
  const rescued = rescue.length > 0 && !place.batch.ending ? troubled : [];
  for (const host of rescued) forgive(host, place);
  await walk(rescue, rescued, inRole('on-fail'));

  await despiteFailure(hosts.filter(mayCleanUp), () => walk(always, hosts, inRole('finally')));
  for (const host of troubled) if (!host.failure && !run.signal.aborted) noteBlock('passed', node, host, place);
}

function forgive(host: PlayHost, { batch }: TaskPlace): void {
  const about = host.failure?.about;
  host.failure = undefined;
  if (!about) return;
  const store = batch.whole.variables.storeOf([host.name]);
  store.set('ansible_failed_task', about.task, false);
  store.set('ansible_failed_result', about.result, about.isSecret);
}

import type { Action, Entry, Step } from '../../../program/index.ts';
import { traitsOf } from '../../../program/traits.ts';
import { isAction, runsOnHost } from '../../../program/walk.ts';
import type { Run } from '../frame.ts';
import type { RunHost } from '../host.ts';
import { fixedDelegate, fixedHosts } from './early-checks.ts';

/** Starts this machine's shell if the run is sure to need it. It runs nothing, so it may get ready while inputs are checked. */
export async function warmLocal(entry: Entry, { machines, performer }: Run): Promise<void> {
  if (!performer.contactsMachines) return;
  const isSure = ({ when, body }: Step): boolean =>
    !when && (isAction(body) ? body.action === 'local' && !body.interactive : body.steps.some(isSure));
  if (!entry.body.steps.some(isSure)) return;
  machines.warm(machines.local.target);
  // The shell starts on the event loop's next turn, and checking the inputs would not give it one.
  await new Promise(setImmediate);
}

/** What a run that has started does before its first step. */
export async function reachMachines(entry: Entry, run: Run): Promise<void> {
  const { performer, program } = run;
  if (performer.contactsMachines) warmHosts(entry, run);
  if (performer.takesLocks && program.lock) await (await import('../locks.ts')).startLocking(program.lock, run);
}

/** Starts to connect to every host that the run is sure to need, with the shell that its first step there takes. */
function warmHosts(entry: Entry, run: Run): void {
  const warmed = new Set<RunHost>();
  const visit = (step: Step, outer: RunHost[]): void => {
    if (step.when || run.omits(step.id)) return;
    const selected = step.hosts ? fixedHosts(step, run) : outer;
    const hosts = step.delegate && selected.length > 0 ? fixedDelegate(step, run) : selected;
    const { body } = step;
    if (!isAction(body)) for (const child of body.steps) visit(child, hosts);
    else if (runsOnHost(body))
      for (const host of hosts.filter((each) => !warmed.has(each))) {
        warmed.add(host);
        run.machines.warm(host.target, usesRootShell(body) ? 'root' : undefined);
      }
  };
  for (const step of entry.body.steps) visit(step, [run.inventory.defaultHost]);
}

/** A command given as a list of words has a sudo of its own, so that sudo's rules can name its program. */
const usesRootShell = (action: Action): boolean =>
  traitsOf(action).sudo === true && !('command' in action && action.command.form === 'list');

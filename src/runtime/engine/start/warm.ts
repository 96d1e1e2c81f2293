import type { Action, Entry, Step } from '../../../program/index.ts';
import { isAction, runsOnHost } from '../../../program/walk.ts';
import type { Host } from '../inventory.ts';
import type { Run } from '../run-state.ts';
import { fixedHosts } from './preflight.ts';

/** Starts this machine's shell if the run is sure to need it. It runs nothing, so it may get ready while inputs are checked. */
export async function warmLocal(entry: Entry, { machines }: Run): Promise<void> {
  const isSure = ({ when, body }: Step): boolean =>
    !when && (isAction(body) ? body.action === 'local' && !body.interactive : body.steps.some(isSure));
  if (!entry.body.steps.some(isSure)) return;
  machines.warm(machines.local.target);
  // What follows gives the event loop no turn.
  await new Promise(setImmediate);
}

/** Starts to connect to every host that the run is sure to need, with the shell that its first step there takes. */
export function warmHosts(entry: Entry, run: Run): void {
  const warmed = new Set<Host>();
  const visit = (step: Step, outer: Host[]): void => {
    if (step.when || run.omits(step.id)) return;
    const hosts = step.hosts ? fixedHosts(step, run) : outer;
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

function usesRootShell(action: Action): boolean {
  if (action.action === 'remote_sudo') return action.command.form !== 'list' && !action.user;
  return 'sudo' in action && action.sudo === true;
}

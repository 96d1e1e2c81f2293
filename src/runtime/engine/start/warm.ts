import type { Action, Entry, Step } from '../../program/index.ts';
import { isAction, runsOnHost } from '../../program/walk.ts';
import type { Host } from '../inventory.ts';
import type { Run } from '../run-state.ts';
import { fixedHosts } from './preflight.ts';

/** Starts to connect to every host that the run is sure to need, with the shell that its first step there takes. */
export function warmHosts(entry: Entry, run: Run): void {
  const warmed = new Set<Host>();
  const visit = (step: Step, outer: Host[]): void => {
    if (step.when || run.omits(step.id)) return;
    const hosts = step.hosts ? fixedHosts(step, run) : outer;
    const { body } = step;
    if (!isAction(body)) for (const child of body.steps) visit(child, hosts);
    else if (body.action === 'local' && !body.interactive) run.machines.warm(run.machines.local.target);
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

import type { ModuleHost, ModuleOptions, ModuleResult, PlayModule } from './definition.ts';

/** The last task that has begun on each delegate. */
const lastTasks = new Map<string, Promise<unknown>>();

/** For a module that reads a text and writes it back. Hosts that did so at once on one delegate would undo each other. */
export function takingTurns({ run, ...module }: PlayModule): PlayModule {
  if (!run) return module;
  const runInTurn = (options: ModuleOptions, host: ModuleHost): Promise<ModuleResult> => {
    const start = (): Promise<ModuleResult> => run(options, host);
    if (host.delegate === undefined) return start();
    const task = (lastTasks.get(host.delegate) ?? Promise.resolve()).then(start, start);
    lastTasks.set(host.delegate, task);
    return task;
  };
  return { ...module, run: runInTurn };
}

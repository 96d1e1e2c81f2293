import type { Entry, Expr, Step } from '../../../program/index.ts';
import { alwaysEvaluated, settledTest } from '../../../program/settled.ts';
import { fileAndLine } from '../../../program/span.ts';
import {
  allExpressions,
  allSteps,
  childSteps,
  expressionsIn,
  isAction,
  runsOnHost,
  topSteps,
} from '../../../program/walk.ts';
import { UnknownValue } from '../../../values/context.ts';
import { RunError, UsageError } from '../../../values/errors.ts';
import { hostFrame, type Run } from '../frame.ts';
import { valueIn } from '../frame-values.ts';
import type { RunHost } from '../host.ts';
import { availablePasswords } from '../host-target.ts';
import { checkLimit, delegateFor, hostsFor } from '../selection.ts';
import { expectTransportProgram } from './programs.ts';

/** Works out all that can be before the first step, so that a fault there stops a run that has changed nothing. */
export function checkEarly(entry: Entry, run: Run): RunError[] {
  const faults = new Map<string, RunError>();
  const attempt = (place: string, work: () => unknown): void => {
    try {
      work();
    } catch (error) {
      // A dry run does not know the value of an input that a command gives.
      if (error instanceof UnknownValue) return;
      if (!(error instanceof RunError)) throw error;
      if (!faults.has(error.message)) faults.set(error.message, new UsageError(place + error.message, error.help));
    }
  };
  const { program, options, root, inventory } = run;
  for (const { name } of program.env) attempt(`env ${name}: `, () => root.env.get(name, options.env));
  if (options.limit && program.providers.length === 0)
    attempt('--limit: ', () => checkLimit(options.limit ?? [], inventory));
  for (const host of [inventory.defaultHost, ...inventory.named]) availablePasswords(host, run);
  maskInventorySecrets(run);

  const isSettled = settledTest(entry, run);
  const mayFail = new Set(allSteps([...allSteps(topSteps(entry))].filter(({ allowFailure }) => allowFailure)));
  const visit = (step: Step, hosts: RunHost[], isCertain: boolean): void => {
    if (run.omits(step.id)) return;
    const place = `${fileAndLine(step.at)}: `;
    let here = step.hosts ? fixedHosts(step, run) : hosts;
    if (step.hosts) for (const host of here) host.status ??= 'untouched';
    const runs = isCertain && !step.when;
    const { delegate } = step;
    if (delegate && here.length > 0) {
      if (runs && isFixed(delegate.selector) && program.providers.length === 0)
        attempt(place, () => delegateFor(delegate, root));
      here = fixedDelegate(step, run);
    }
    if (runs && isAction(step.body)) {
      for (const expr of expressionsIn(step.body).flatMap(alwaysEvaluated).filter(isSettled))
        attempt(place, () => valueIn(root, expr));
      for (const host of runsOnHost(step.body) && run.performer.contactsMachines ? here : []) {
        attempt(place, () => host.target);
        if (!mayFail.has(step)) attempt(place, () => expectTransportProgram(host.target, options.env.PATH));
      }
    }
    for (const child of childSteps(step)) visit(child, here, runs);
  };
  for (const step of topSteps(entry)) visit(step, [inventory.defaultHost], true);
  return [...faults.values()];
}

/** The hosts of a selector that needs nothing from the run; none for any other. */
export function fixedHosts({ hosts }: Pick<Step, 'hosts'>, run: Run, limit?: string[]): RunHost[] {
  if (!hosts || !isFixed(hosts.selector)) return [];
  try {
    return hostsFor(hosts, run.root, limit).filter(({ isUnknown }) => !isUnknown);
  } catch (error) {
    // A provider may add them later.
    if (error instanceof RunError) return [];
    throw error;
  }
}

/** The same for the host that a step delegates to. */
export const fixedDelegate = ({ delegate }: Step, run: Run): RunHost[] => fixedHosts({ hosts: delegate }, run, []);

const isFixed = (selector: Expr): boolean =>
  allExpressions(selector).every(({ kind }) => kind === 'literal' || kind === 'list');

export function maskInventorySecrets(run: Run): void {
  const { inventory, program, root } = run;
  for (const secret of program.inventory?.secrets ?? []) {
    const frames = secret.kind === 'literal' ? [root] : inventory.named.map((host) => hostFrame(host, run));
    for (const frame of frames) {
      try {
        run.addSecret(valueIn(frame, secret));
      } catch (error) {
        // One that cannot be worked out matters only once it is needed.
        if (!(error instanceof RunError || error instanceof UnknownValue)) throw error;
      }
    }
  }
}

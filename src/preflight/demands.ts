// What one action needs of its host, and what it may bring about.

import { knownText, mayWriteAnything, pathsWrittenByCommand } from '../files/written-paths.ts';
import type { Operation, OperationForecast, Provision } from '../operations/definition.ts';
import type { Action, CommandAction, Expr, OperationAction, Step, UploadAction } from '../program/index.ts';
import { fileAndLine } from '../program/span.ts';
import { traitsOf } from '../program/traits.ts';
import { expressionsIn } from '../program/walk.ts';
import { showCommand } from '../values/show.ts';
import type { Demand, ForeseenUpload, HostUse } from './needs.ts';

/** What is known around an action. */
export interface ActionSetting {
  step: Step;
  operationNamed(name: string): Operation;
  isFixed(expr: Expr): boolean;
  /** The step's `sudo`, as it was written. */
  sudo?: true | Expr;
  /** A relative path does not start from the home folder. */
  hasCwd: boolean;
  /** Programs are not looked for where a preflight would look. */
  hasOwnPath: boolean;
}

/** A folder of programs, or one that an archive of them is unpacked in. */
const PLACE_OF_PROGRAMS = /\bs?bin\b|^\/(usr(\/local)?\/?)?$/;
/** A file that a login may depend on. */
const PLACE_OF_LOGINS = /ssh|key|hosts|\.pem\b/i;

/** For an action that runs on a host. */
export function demandsOf(action: Action, setting: ActionSetting): Demand[] {
  const { step, sudo, isFixed, hasOwnPath } = setting;
  const use: HostUse = { is: 'use', programs: [] };
  const unknown: Demand[] = [];
  const noteUnknown = (check: 'sudo' | 'room', what: string): void =>
    void unknown.push({ is: 'unknown', check, text: `${what} at ${fileAndLine(step.at)} is known only in the run` });

  if (typeof sudo === 'object' && !isFixed(sudo)) noteUnknown('sudo', 'the user of the step');
  else use.sudo = sudo;
  if ('command' in action) use.isListed = action.command.form === 'list' && !action.detach;
  if (action.action === 'operation') {
    use.programs = hasOwnPath ? [] : (forecastOf(action, setting).programs ?? []);
    if (action.source) use.transfer = 'also';
  } else if (traitsOf(action).writes) {
    use.programs = ['cat'];
    use.transfer = 'only';
  }
  const upload = action.action === 'operation' || action.action === 'sftp_copy' ? uploadOf(action, setting) : undefined;
  if (upload && !canBeMeasured(upload, setting)) noteUnknown('room', 'the upload');
  else use.upload = upload;
  return [use, ...unknown];
}

function forecastOf({ operation, fields }: OperationAction, { operationNamed }: ActionSetting): OperationForecast {
  const texts = Object.fromEntries(fields.map(({ name, value }) => [name, knownText(value)]));
  return operationNamed(operation).forecast?.(texts) ?? {};
}

function uploadOf(action: OperationAction | UploadAction, setting: ActionSetting): ForeseenUpload | undefined {
  const { source, embed, exclude = [] } = action;
  if (!source) return undefined;
  if (action.action === 'sftp_copy') return { source, embed, exclude, destination: action.destination };
  return { source, embed, exclude, isPartial: !forecastOf(action, setting).takesWholeSource };
}

function canBeMeasured(upload: ForeseenUpload, { isFixed, hasCwd }: ActionSetting): boolean {
  const mayBeRelative = upload.destination !== undefined && !/^[/~]/.test(knownText(upload.destination));
  return expressionsIn(upload).every(isFixed) && !(hasCwd && mayBeRelative);
}

/** What an action may bring about on its host. */
export function provisionsOf(action: Action, setting: ActionSetting): Provision[] {
  if ('command' in action) {
    const paths = pathsOf(action);
    if (paths.some(mayWriteAnything)) return ['programs', 'users', 'room'];
    const removes = paths.length > 0 && /\brm\b/.test(showCommand(action.command));
    return [...programsAt(paths), ...(removes ? (['room'] as const) : [])];
  }
  if (action.action !== 'operation') {
    const { writes } = traitsOf(action);
    return writes?.on === 'the host' && writes.path ? programsAt([knownText(writes.path)]) : [];
  }
  const { fields, traits } = setting.operationNamed(action.operation);
  const paths = action.fields.filter(({ name }) => traits.reportsChanges && fields[name]?.type === 'path');
  return [...(forecastOf(action, setting).provides ?? []), ...programsAt(paths.map(({ value }) => knownText(value)))];
}

const pathsOf = (action: CommandAction): string[] => (action.readOnly ? [] : pathsWrittenByCommand(action));

const programsAt = (paths: string[]): Provision[] =>
  paths.some((path) => mayWriteAnything(path) || PLACE_OF_PROGRAMS.test(path)) ? ['programs'] : [];

/** Whether it may start a host, open the way to one, or wait for one. */
export function mayBringHosts(action: Action, setting: ActionSetting): boolean {
  const mayOpenLogin = (path: string): boolean => mayWriteAnything(path) || PLACE_OF_LOGINS.test(path);
  if (action.action === 'local') return pathsOf(action).some(mayOpenLogin);
  if (action.action === 'http') return !/^(GET|HEAD)$/i.test(knownText(action.method));
  if (action.action === 'operation') return forecastOf(action, setting).awaitsHost === true;
  // A command that does nothing, tried again and again, waits for its host.
  if ('command' in action) return setting.step.retry !== undefined && pathsOf(action).length === 0;
  const { writes, callsProvider = false } = traitsOf(action);
  return writes?.on === 'this machine' && writes.path ? mayOpenLogin(knownText(writes.path)) : callsProvider;
}

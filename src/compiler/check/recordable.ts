// Which steps a host's record can hold, for a later `--undo`.

import type { Body, RecordNeeds, Step } from '../../program/index.ts';
import { allSteps, isAction } from '../../program/walk.ts';

/** The options that are settled before a step runs, or that do not bear on what it does. */
const RECORDABLE_OPTIONS = new Set(
  'id name label description tags at loop variables when else env cwd body errorMessage requires keeps changedWhen needsProgram'.split(
    ' ',
  ),
);

/** A handler that is run again notifies nothing: each that had run has a record of its own. */
const HANDLER_OPTIONS = new Set(['handles', 'notify', 'isRepeated', 'recordNeeds']);

/**
 * What keeps these steps from being written on a host for a later `--undo`, if anything does. A record never runs
 * anything on the operator's machine, since whoever controls the host could rewrite it.
 */
export function unrecordablePart(steps: Step[]): string | undefined {
  const isHandler = steps.some(({ handles }) => handles);
  for (const step of allSteps(steps)) {
    const isRecordable = (option: string): boolean =>
      RECORDABLE_OPTIONS.has(option) ||
      (isHandler && HANDLER_OPTIONS.has(option)) ||
      (option === 'allowFailure' && isAction(step.body));
    const option = Object.entries(step).find(([name, value]) => value !== undefined && !isRecordable(name))?.[0];
    const part = unrecordableBody(step.body) ?? option;
    if (part) return `\`${part === 'onFail' ? 'on-fail' : part.replace(/[A-Z]/g, '_$&').toLowerCase()}\``;
  }
  return undefined;
}

export function recordNeedsOf(steps: Step[]): RecordNeeds {
  const part = unrecordablePart(steps);
  if (part) return { lines: [`needs ${part}, which a record cannot hold`], isPossible: false };
  const lines = [...allSteps(steps)].flatMap(({ body }) =>
    body.action === 'operation'
      ? [`needs operation ${body.operation}`, ...body.fields.map(({ name }) => `needs field ${body.operation}.${name}`)]
      : [],
  );
  return { lines, isPossible: true };
}

const RECORDABLE_FIELDS = new Set('action command errexit okCodes stdin user sudo readOnly'.split(' '));

function unrecordableBody(body: Body): string | undefined {
  if (!isAction(body) || body.action === 'set' || body.action === 'print') return undefined;
  if (body.action === 'operation') return body.source?.field;
  if (body.action !== 'remote' && body.action !== 'remote_sudo') return body.action;
  if (body.command.form === 'file') return 'script';
  return Object.entries(body).find(([name, value]) => value !== undefined && !RECORDABLE_FIELDS.has(name))?.[0];
}

import type { Program, Step } from '../../program/index.ts';
import { keepsRecords } from '../../program/keeps-records.ts';
import { isOpaqueCommand } from '../../program/undo.ts';
import { allSteps, childSteps, isAction, topSteps } from '../../program/walk.ts';
import * as messages from '../diagnostics/catalogue/steps.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { recordNeedsOf, unrecordablePart } from './recordable.ts';

/** Warns of the commands that a rollback or `--undo` could not reverse, and marks what a record needs of the rest. */
export function checkReversals(program: Program, diagnostics: Diagnostics): void {
  const { entries, history } = program;
  if (!keepsRecords(program)) return;
  const markRepeated = (handler: Step): void => {
    handler.isRepeated = true;
    if (!history) return;
    handler.recordNeeds = recordNeedsOf([handler]);
    const part = unrecordablePart([handler]);
    if (part) diagnostics.report(messages.unrecordableUndo(part, true), handler.at);
  };
  const visit = (step: Step, isInRollback: boolean): void => {
    const { body, undo, at } = step;
    if (step.handles && !actsOnlyOnServices(step)) {
      markRepeated(step);
      return;
    }
    const isGuarded = isInRollback || step.rollback !== undefined;
    // A command that fails has nothing to undo, so its own `rollback` asks for none.
    if (isInRollback && !undo && isOpaqueCommand(body)) diagnostics.report(messages.commandWithoutUndo(), at);
    const part = history && undo && unrecordablePart(undo);
    if (part) diagnostics.report(messages.unrecordableUndo(part, false), at);
    if (history && undo) step.recordNeeds = recordNeedsOf(undo);
    const inner = new Set(isAction(body) ? [] : body.steps);
    for (const child of childSteps({ ...step, undo: undefined }))
      visit(child, inner.has(child) ? isGuarded : isInRollback);
  };
  for (const step of entries.flatMap(topSteps)) visit(step, false);
}

const actsOnlyOnServices = (handler: Step): boolean =>
  [...allSteps([handler])].every(
    ({ body }) =>
      !isAction(body) || body.action === 'print' || (body.action === 'operation' && body.operation === 'service'),
  );

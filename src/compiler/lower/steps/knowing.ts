// The options by which a step knows whether it is needed, and whether it changed anything.

import type { Body, CommandAction, Expr, Step } from '../../../program/index.ts';
import { hasSeveralLines } from '../../../program/several-lines.ts';
import { traitsOf } from '../../../program/traits.ts';
import { isAction } from '../../../program/walk.ts';
import { badValue } from '../../diagnostics/catalogue/steps.ts';
import type { StepFields } from '../../schema/nodes.ts';
import { lowerCommand } from '../actions/command.ts';
import { flagOf } from '../bindings.ts';
import type { Place } from '../context.ts';
import { lowerPath } from '../paths.ts';
import { lowerText } from '../values.ts';

export function lowerGuards(fields: StepFields, place: Place): Pick<CommandAction, 'guards' | 'readOnly'> {
  const path = (option: 'creates' | 'removes'): Expr | undefined => {
    const node = fields[option];
    if (node?.text === '') place.lowering.report(badValue(`\`${option}\` is empty`, 'give it a path'), node.span);
    return node && lowerPath(node, place);
  };
  const command = fields.unless && lowerCommand(fields.unless, place);
  const unless = command && { command, errexit: hasSeveralLines(command) || undefined };
  const guards = { creates: path('creates'), removes: path('removes'), unless };
  const leaveChangeOpen = fields.changed_when ? true : undefined;
  return {
    ...(Object.values(guards).some(Boolean) && { guards: { ...guards, leaveChangeOpen } }),
    ...(flagOf(fields.read_only) && { readOnly: true }),
  };
}

export function lowerApplied({ applied }: StepFields, body: Body, place: Place): Step['applied'] {
  if (!applied) return undefined;
  if (applied.text === '') place.lowering.report(badValue('`applied` is empty', 'give it a key'), applied.span);
  return { key: lowerText(applied, place), sudo: actsAs(body, place) };
}

/** Whom a step acts as on its host. It is a copy, since the checks note what they find by expression. */
export const actsAs = (body: Body, place: Place): true | Expr | undefined =>
  structuredClone(isAction(body) ? traitsOf(body).sudo : place.sudo);

import type { ScalarNode } from '../../../files/documents/node.ts';
import type { Script } from '../../../program/index.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import type { Place } from '../context.ts';
import { lowerCommand } from './command.ts';

const FIRST_ARGUMENT = /\$\{?[1@*]/;

export function lowerValidate(node: ScalarNode | undefined, place: Place): Script | undefined {
  const command = node && lowerCommand(node, place, { hasErrexit: true });
  if (!node || command?.form !== 'shell') return undefined;
  // Without it the command would judge the old file, and pass.
  if (!command.script.some((part) => (typeof part === 'string' ? FIRST_ARGUMENT.test(part) : part.place === 'raw')))
    place.lowering.report(
      messages.badValue('`validate` never looks at the new file', 'give it that file as "$1", as in: visudo -cf "$1"'),
      node.span,
    );
  return command.script;
}

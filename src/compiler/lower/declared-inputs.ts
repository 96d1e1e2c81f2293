// The inputs of the file and of its sequences. Unlike a prompt or a site's variable, each may have a `command`.

import type { Input } from '../../program/index.ts';
import type { InputNode } from '../schema/nodes.ts';
import { lowerCommand } from './actions/command.ts';
import { rejectBoth } from './actions/fields.ts';
import { namedEntries, type TableOf } from './bindings.ts';
import type { Place } from './context.ts';
import { lowerInput } from './inputs.ts';

export const lowerInputs = (table: TableOf<InputNode> | undefined, place: Place): Input[] =>
  namedEntries(table, place).map(({ key, keySpan, node }) =>
    withCommand(lowerInput(key, keySpan, node, place), node, place),
  );

function withCommand(input: Input, node: InputNode, place: Place): Input {
  const { command } = node.fields;
  if (!command) return input;
  rejectBoth(node, 'default', 'command', 'keep one: with a default the command would never run', place);
  return { ...input, command: lowerCommand(command, place) };
}

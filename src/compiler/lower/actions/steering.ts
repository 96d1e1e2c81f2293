import { itemsOf, type Node } from '../../../files/documents/node.ts';
import type {
  AssertAction,
  EnvironAction,
  ExitAction,
  PrintAction,
  PromptAction,
  ReconnectAction,
  SetAction,
} from '../../../program/index.ts';
import { toExitCode } from '../../../values/settings.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import { checkVariableName, flagOf, maybeText, namedEntries, nonEmpty } from '../bindings.ts';
import { ANY_ENV_NAME, type Place } from '../context.ts';
import { lowerEnv, lowerEnvFiles } from '../env.ts';
import { noteAssigned } from '../imported-names.ts';
import { lowerInput } from '../inputs.ts';
import { literal } from '../templates/holes.ts';
import { lowerData, lowerExpression, lowerOption, lowerOutput } from '../values.ts';
import { type ActionNode, reportMissing } from './fields.ts';

export function lowerAssert(node: ActionNode<'assert'>, place: Place): AssertAction | undefined {
  const conditions = itemsOf(node.fields.that).map((that) => ({
    that: lowerExpression(that, place, 'assert', 'condition'),
    source: that.text.trim().replace(/^\$\{\{\s*(.*?)\s*\}\}$/s, '$1'),
  }));
  if (conditions.length === 0) return reportMissing('assert', ['that'], node, place);
  return { action: 'assert', conditions, message: maybeText(node.fields.message, place) };
}

export function lowerSet(node: ActionNode<'set'>, place: Place): SetAction {
  const variables = namedEntries(node, place).map(({ name, key, keySpan, node }) => {
    const value = lowerData(node, place);
    noteAssigned(key, keySpan, place);
    return { name, value, at: keySpan };
  });
  return { action: 'set', variables };
}

export function lowerPrint(node: ActionNode<'print'>, place: Place): PrintAction | undefined {
  const { text, stderr } = node.fields;
  if (!text) return reportMissing('print', ['text'], node, place);
  return { action: 'print', text: lowerOutput(text, place), stderr: flagOf(stderr) };
}

export function lowerPrompt(node: ActionNode<'prompt'>, place: Place): PromptAction | undefined {
  const { variable } = node.fields;
  if (!variable) return reportMissing('prompt', ['variable'], node, place);
  const input = lowerInput(variable.text, variable.span, node, place);
  checkVariableName(variable.text, variable.span, place);
  noteAssigned(variable.text, variable.span, place);
  return { action: 'prompt', input };
}

export function lowerEnviron(node: ActionNode<'environ'>, place: Place): EnvironAction | undefined {
  const { set, load, save, restore, clear } = node.fields;
  if (!(set || load || save || restore || clear))
    return reportMissing('environ', ['set', 'load', 'save', 'restore', 'clear'], node, place);
  for (const name of [...(set?.keys.keys() ?? []), ...(load ? [ANY_ENV_NAME] : [])]) place.env.assignEnv(name);
  const isSwitch = clear?.kind === 'scalar' && typeof clear.value === 'boolean';
  return {
    action: 'environ',
    save: save?.text,
    restore: restore?.text,
    clear: isSwitch ? flagOf(clear) : nonEmpty(itemsOf(clear).map(({ text }) => text)),
    load: nonEmpty(lowerEnvFiles(load, place)),
    set: nonEmpty(lowerEnv(set, place)),
  };
}

export function lowerReconnect(node: Node, { lowering }: Place): ReconnectAction {
  if (node.kind === 'scalar' && node.value === false)
    lowering.report(messages.badValue('`reconnect` can only be true', 'give the step a `when`'), node.span);
  return { action: 'reconnect' };
}

export const lowerExit = ({ fields, span }: ActionNode<'exit'>, place: Place): ExitAction => ({
  action: 'exit',
  code: lowerOption(fields.code, place, 'code', toExitCode) ?? literal(0, span),
  message: maybeText(fields.message, place),
});

import { makeScalar } from '../../../files/documents/build.ts';
import type { Node, ScalarNode, TableNode } from '../../../files/documents/node.ts';
import { mistake, within } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { type Draft, type DraftTable, nativeTable, unlessEmpty } from '../kit/native.ts';
import { conditionFor } from '../kit/template.ts';
import { templateOf } from '../python/render.ts';
import { infix, list, literal, type PythonValue, python } from '../python/values/code.ts';
import { BOOL, common, STR } from '../python/values/kinds.ts';
import { negated, truth } from '../python/values/operations.ts';
import { callStep } from './calls.ts';
import { capture, commandStep } from './commands.ts';
import { NameReader } from './names.ts';
import { collectingFaults, type DyngleCapture, type DyngleFrame } from './sequence.ts';
import { asText, piecesIn } from './templates.ts';

export const stepsOf = (frame: DyngleFrame, nodes = frame.operation.steps): Draft[] =>
  nodes.flatMap((node) => collectingFaults(frame, node, () => nativeTable(stepOf(node, frame), node.span)) ?? []);

function stepOf(node: Node, frame: DyngleFrame): DraftTable {
  if (node.kind === 'scalar' && node.value !== null) return commandStep(node, frame);
  if (node.kind === 'table') {
    const { command, sub, prompt, if: test } = node.fields;
    if (command?.kind === 'scalar') {
      const fields = new Fields(node, 'a `command` step', ['command', 'ignore-errors'], frame.workflow.diagnostics);
      return commandStep(command, frame, fields.flag('ignore-errors'));
    }
    if (sub?.kind === 'scalar') return callStep(node, sub, frame);
    if (prompt?.kind === 'scalar') return promptStep(node, prompt, frame);
    if (test?.kind === 'scalar') return conditionalStep(node, test, frame);
  }
  return mistake(
    'a step must be a command, or have `command`, `sub`, `prompt` or `if`',
    'YAML takes a colon and a space for a table: write such a command on the line after `- >-`',
  );
}

function promptStep(node: TableNode, question: ScalarNode, frame: DyngleFrame): DraftTable {
  const receive = new Fields(node, 'a `prompt` step', ['prompt', 'receive'], frame.workflow.diagnostics).scalar(
    'receive',
  );
  const reader = new NameReader(frame);
  const pieces = asText(reader, piecesIn(reader, question.text, question), question);
  const variable = receive ? capture(receive.text, { kind: STR }, frame) : 'pause';
  const asking = (label: string): DraftTable => ({
    prompt: { variable, label: makeScalar(label, question.span), default: '' },
  });
  if (pieces.every((piece) => 'text' in piece)) return asking(question.text.trim());
  // A label is no template.
  return { steps: [{ print: { text: templateOf(pieces, question), stderr: true } }, asking('Answer')] };
}

function conditionalStep(node: TableNode, test: ScalarNode, frame: DyngleFrame): DraftTable {
  const { sequence, workflow } = frame;
  const fields = new Fields(node, 'an `if` step', ['if', 'then', 'else'], workflow.diagnostics);
  const when = within(test, () => conditionFor(test, isTrue(test.text, frame).expr));
  const before = sequence.captures;
  const branch = (key: 'then' | 'else'): { steps: Draft[]; captures: Map<string, DyngleCapture> } => {
    sequence.captures = new Map(before);
    return { steps: stepsOf(frame, fields.items(key)), captures: sequence.captures };
  };
  const [yes, no] = [branch('then'), branch('else')];
  sequence.captures = new Map(
    [...no.captures, ...yes.captures].map(([key, one]) => [
      key,
      eitherOf(one, yes.captures.get(key), no.captures.get(key)),
    ]),
  );
  return { description: makeScalar(`if ${test.text}`, test.span), when, steps: yes.steps, else: unlessEmpty(no.steps) };
}

/** Dyngle reads its standard input as YAML 1.1, where these are false. Here they arrive as text. */
const OLDER_FALSES = list(['no', 'No', 'NO', 'off', 'Off', 'OFF'].map(literal));

function isTrue(path: string, frame: DyngleFrame): PythonValue {
  const reader = new NameReader(frame);
  const value = reader.path(path);
  const isPiped =
    value.kind.is === 'any' &&
    !reader.knows(path.replace(/\..*/, '')) &&
    !frame.workflow.calls.get(frame.operation)?.sends;
  return isPiped ? infix(truth(value), '&&', negated(python('contains', BOOL, OLDER_FALSES, value))) : truth(value);
}

/** What is known of a name after the two branches. `one` is what either of them made of it. */
function eitherOf(one: DyngleCapture, yes?: DyngleCapture, no?: DyngleCapture): DyngleCapture {
  if (!yes || !no) return { ...one, mayBeUnset: true };
  if (yes === no) return one;
  const kind = common([yes.kind, no.kind]);
  return { ...one, kind, isOutput: yes.isOutput || no.isOutput, mayBeUnset: yes.mayBeUnset || no.mayBeUnset };
}

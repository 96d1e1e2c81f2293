import { makeScalar } from '../../../files/documents/build.ts';
import { entriesOf, type ScalarNode, type TableNode } from '../../../files/documents/node.ts';
import { canonicalName } from '../../../program/name.ts';
import { mistake, unknownName, within } from '../kit/faults.ts';
import { type Draft, type DraftTable, unlessEmpty } from '../kit/native.ts';
import { placeholder, standingFor } from '../kit/template.ts';
import { textOf } from '../python/render.ts';
import { dataCode, list, type PythonValue } from '../python/values/code.ts';
import { ANY } from '../python/values/kinds.ts';
import { capture } from './commands.ts';
import type { DyngleConfig, DyngleOperation } from './config.ts';
import { inlineCall } from './inline.ts';
import { NameReader } from './names.ts';
import { asData, sentField, surelySent } from './sent.ts';
import type { DyngleCall, DyngleFrame } from './sequence.ts';

const KEYS = ['sub', 'args', 'send', 'receive'];

/** Kinds whose Python spelling differs from ours, so that a sequence returns them as text. */
export const RETURNED_AS_TEXT = ['bool', 'float', 'timedelta'];

/** `sub: name`, which may be followed by `=> variable`. */
export const calledBy = (sub: ScalarNode, { operations }: DyngleConfig): DyngleOperation | undefined =>
  operations.get(canonicalName(sub.text.replace(/\s+=>.*/s, '')));

export function callStep(node: TableNode, sub: ScalarNode, frame: DyngleFrame): DraftTable {
  const call = readCall(node, sub, frame);
  return needsInlining(call, frame) ? inlineCall(call, frame) : sequenceCall(call, frame);
}

function readCall(node: TableNode, sub: ScalarNode, frame: DyngleFrame): DyngleCall {
  const { workflow, sequence } = frame;
  for (const { key, keySpan, node: value } of entriesOf(node)) {
    if (!KEYS.includes(key))
      mistake(`a \`sub\` step has no key \`${key}\``, `its keys are ${KEYS.join(', ')}`, keySpan);
    if (value.kind !== (key === 'args' ? 'list' : 'scalar'))
      mistake(
        `\`${key}\` must be ${key === 'args' ? 'a list' : 'a name'}`,
        'look at its indentation and brackets',
        value.span,
      );
  }
  const { args, send, receive: named } = node.fields as Record<string, ScalarNode | undefined>;
  const names = [...workflow.operations.values()].map(({ name }) => name);
  const operation = calledBy(sub, workflow) ?? unknownName('operation', sub.text, names, sub);
  const receive = named?.text ?? /\s=>\s+(\S+)/.exec(sub.text)?.[1];
  if (receive && !operation.returns)
    mistake(`\`${operation.name}\` returns nothing to receive`, 'name its result under `returns`', (named ?? sub).span);
  const reader = new NameReader(frame);
  const argument = (item: ScalarNode): PythonValue => {
    const namesCapture = item.span.length === item.text.length && sequence.captures.has(canonicalName(item.text));
    return namesCapture ? reader.path(item.text) : textOf(reader.template(item.text, item));
  };
  return {
    node,
    sub,
    callee: within(sub, () => workflow.sequenceOf(operation)),
    args: args ? dataCode(args, argument) : list([]),
    sent: send && within(send, () => asData(reader.path(send.text))),
    receive,
  };
}

/** Whether live data crosses the call in a way that inputs and a returned value cannot carry. */
function needsInlining({ node, callee, receive }: DyngleCall, { sequence, isQuiet }: DyngleFrame): boolean {
  const { captures, findings } = sequence;
  return (
    findings.inlined.has(node) ||
    [...callee.declaredReads].some((key) => captures.has(key) && !captures.get(key)?.receivedBy) ||
    [...callee.inputs.keys()].some((key) => (captures.get(key)?.kind.is ?? 'str') !== 'str') ||
    (isQuiet && callee.prints) ||
    (receive !== undefined && RETURNED_AS_TEXT.includes(callee.returned?.kind.is ?? ''))
  );
}

function sequenceCall({ node, sub, callee, args, sent, receive }: DyngleCall, frame: DyngleFrame): DraftTable {
  const { sequence } = frame;
  const reader = new NameReader(frame);
  const given = new Map<string, Draft>();
  for (const [key, { name, isOptional, accepted }] of callee.inputs) {
    const field = sent && sentField(sent, name);
    if (sent && !field && !sequence.captures.has(key) && accepted) {
      if (isOptional || accepted.default) continue;
      mistake(
        `\`${callee.operation.name}\` accepts \`${name}\`, which is not sent`,
        'add it to what `send` names',
        sub.span,
      );
    }
    const use = { isGuarded: isOptional, isPrinted: !callee.findings.data.has(key) };
    const isLive = sequence.captures.has(key) && !surelySent(sent, key, callee.operation);
    const value = isLive ? reader.path(key) : (field ?? reader.outside(name, use, accepted));
    given.set(
      name,
      standingFor(sub, value.variable && value.kind.is === 'str' ? placeholder(value.variable) : value.expr),
    );
  }
  if (callee.readsArgs) {
    const isPlain = args.items?.every(({ constant }) => constant !== undefined && !`${constant}`.includes('{'));
    given.set('args', isPlain ? args.items?.map(({ constant }) => constant) : standingFor(sub, args.expr));
  }
  sequence.callees.add(callee);
  sequence.prints ||= callee.prints;
  for (const key of callee.declaredReads) if (!sequence.captures.has(key)) sequence.declaredReads.add(key);
  for (const [key, inner] of callee.captures) sequence.captures.set(key, { ...inner, hiddenIn: node });
  return {
    sequence: makeScalar(callee.operation.name, sub.span),
    with: unlessEmpty(given),
    capture: receive && capture(receive, callee.returned?.kind ?? ANY, frame, frame.operation),
  };
}

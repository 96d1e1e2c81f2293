import { makeScalar } from '../../../files/documents/build.ts';
import { entriesOf, type ScalarNode, type TableNode } from '../../../files/documents/node.ts';
import { canonicalName } from '../../../program/name.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { mistake, within } from '../kit/faults.ts';
import { suggestion } from '../kit/names.ts';
import { type Draft, type DraftTable, unlessEmpty } from '../kit/native.ts';
import { placeholder, standingFor } from '../kit/template.ts';
import { withOlderBooleans } from '../python/data.ts';
import { expression, textOf } from '../python/render.ts';
import { call, dataCode, infix, list, NONE, type PythonValue, python } from '../python/values/code.ts';
import { ANY, listOf, STR } from '../python/values/kinds.ts';
import { capture } from './commands.ts';
import type { DyngleConfig, DyngleOperation } from './config.ts';
import { inlineCall } from './inline.ts';
import { NameReader } from './names.ts';
import { asData, sentField, surelySent } from './sent.ts';
import { type DyngleCall, type DyngleFrame, noteEditionMatters } from './sequence.ts';
import { piecesIn, structure } from './templates.ts';

const KEYS = ['sub', 'args', 'send', 'receive'];

/** Kinds whose Python spelling differs from ours, so that a sequence returns them as text. */
export const RETURNED_AS_TEXT = ['bool', 'float', 'timedelta'];

/** `sub: name`, which may be followed by `=> variable`. */
export const calledBy = (sub: ScalarNode, { operations }: DyngleConfig): DyngleOperation | undefined =>
  operations.get(canonicalName(sub.text.replace(/\s+=>.*/s, '')));

export function callStep(node: TableNode, sub: ScalarNode, frame: DyngleFrame): DraftTable {
  checkKeys(node);
  const { workflow, sequence } = frame;
  const named = node.fields.receive as ScalarNode | undefined;
  const receive = named?.text ?? /\s=>\s+(\S+)/.exec(sub.text)?.[1];
  const operation = calledBy(sub, workflow);
  if (!operation) return failingCall(sub, receive, frame);
  const call = readCall(node, sub, operation, frame);
  const stepFor = (made: DyngleCall): DraftTable =>
    !workflow.edition.isSecond && needsInlining(made, frame) ? inlineCall(made, frame) : sequenceCall(made, frame);
  if (sharesCaptures(call, frame)) noteEditionMatters(frame, sub, 'shares no captures with a sub-operation');
  if (!receive || operation.returns) return stepFor({ ...call, receive });
  const message = differs(
    `\`${operation.name}\` returns nothing, so None is received`,
    'name its result under `returns`',
  );
  sequence.warnings.push({ message, at: (named ?? sub).span });
  return { steps: [stepFor(call), { set: { [capture(receive, { kind: ANY }, frame)]: expression(NONE) } }] };
}

/** Dyngle looks for an operation only when the step is reached. */
function failingCall(sub: ScalarNode, receive: string | undefined, frame: DyngleFrame): DraftTable {
  const names = [...frame.workflow.operations.values()].map(({ name }) => name);
  const problem = `there is no operation \`${sub.text}\``;
  const help = suggestion(sub.text, names, `there are ${names.join(', ')}`);
  frame.sequence.warnings.push({ message: differs(`${problem}, so this step fails`, help), at: sub.span });
  const failure = expression(python('str', STR, call('fail', ANY, problem)));
  return receive ? { set: { [capture(receive, { kind: ANY }, frame)]: failure } } : { print: failure };
}

function checkKeys(node: TableNode): void {
  for (const { key, keySpan, node: value } of entriesOf(node)) {
    if (!KEYS.includes(key))
      mistake(`a \`sub\` step has no key \`${key}\``, `its keys are ${KEYS.join(', ')}`, keySpan);
    const fits = key === 'send' ? value.kind !== 'list' : value.kind === (key === 'args' ? 'list' : 'scalar');
    if (!fits)
      mistake(
        `\`${key}\` must be ${key === 'args' ? 'a list' : key === 'send' ? 'a name or a table' : 'a name'}`,
        'look at its indentation and brackets',
        value.span,
      );
  }
}

function readCall(node: TableNode, sub: ScalarNode, operation: DyngleOperation, frame: DyngleFrame): DyngleCall {
  const { workflow, sequence } = frame;
  const { args, send } = node.fields;
  const reader = new NameReader(frame);
  const argument = (item: ScalarNode): PythonValue => {
    const namesCapture = item.span.length === item.text.length && sequence.captures.has(canonicalName(item.text));
    return namesCapture ? reader.path(item.text) : textOf(piecesIn(reader, item.text, item));
  };
  const callee = within(sub, () => workflow.sequenceOf(operation));
  const listed = args && dataCode(args, argument);
  const sent =
    send?.kind === 'scalar'
      ? within(send, () => asData(reader.path(send.text)))
      : send && structure(reader, withOlderBooleans(send));
  return { node, sub, callee, args: listed ?? (workflow.edition.isSecond && sent ? sentArgs(sent) : list([])), sent };
}

function sentArgs(sent: PythonValue): PythonValue {
  const given = sentField(sent, 'args');
  return given ? infix(given, '??', list([]), listOf()) : list([]);
}

/** Whether either operation reads what the other has captured. */
const sharesCaptures = ({ node, callee }: DyngleCall, { sequence: { captures, findings } }: DyngleFrame): boolean =>
  findings.inlined.has(node) || [...callee.declaredReads, ...callee.inputs.keys()].some((key) => captures.has(key));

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
  const { sequence, workflow } = frame;
  const { isSecond, isCertain } = workflow.edition;
  const reader = new NameReader(frame);
  const given = new Map<string, Draft>();
  for (const [key, { name, isOptional, accepted }] of callee.inputs) {
    const field = sent && sentField(sent, name);
    const canDoWithout = accepted ? isOptional || accepted.default : isOptional && isCertain;
    if (isSecond && !field && canDoWithout) continue;
    if (sent && !field && !sequence.captures.has(key) && accepted) {
      if (isOptional || accepted.default) continue;
      mistake(
        `\`${callee.operation.name}\` accepts \`${name}\`, which is not sent`,
        'add it to what `send` names',
        sub.span,
      );
    }
    const use = { isGuarded: isOptional, isPrinted: !callee.findings.data.has(key) };
    const isLive = sequence.captures.has(key) && (isSecond ? !field : !surelySent(sent, key, callee.operation));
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
  if (isSecond)
    for (const key of [...callee.captures.keys(), ...callee.calleeCaptures]) sequence.calleeCaptures.add(key);
  else for (const [key, inner] of callee.captures) sequence.captures.set(key, { ...inner, hiddenIn: node });
  return {
    sequence: makeScalar(callee.operation.name, sub.span),
    with: unlessEmpty(given),
    capture: receive && capture(receive, { kind: callee.returned?.kind ?? ANY, receivedBy: frame.operation }, frame),
  };
}

import { canonicalName } from '../../../runtime/program/name.ts';
import { nearest } from '../../../runtime/values/nearest.ts';
import { entriesOf, type ScalarNode, type TableNode } from '../../read/node.ts';
import { type Draft, type DraftTable, unlessEmpty } from '../kit/native.ts';
import { type Code, dataCode, list, literal, maybe, method, python } from '../python/code.ts';
import { mistake, within } from '../python/faults.ts';
import { ANY, BOOL, STR } from '../python/kinds.ts';
import { expression, standingFor, textOf } from '../python/render.ts';
import { capture } from './commands.ts';
import type { Config, Operation } from './config.ts';
import { Reader } from './names.ts';
import { asData, sentField, surelySent } from './sent.ts';
import type { Frame, Sequence } from './sequence.ts';
import { returnedBy, stepsOf } from './steps.ts';

interface Call {
  node: TableNode;
  sub: ScalarNode;
  callee: Sequence;
  args: Code;
  sent?: Code;
  receive?: string;
}

const KEYS = ['sub', 'args', 'send', 'receive'];

/** Kinds whose Python spelling differs from ours, so that a sequence returns them as text. */
export const RETURNED_AS_TEXT = ['bool', 'float', 'timedelta'];

/** `sub: name`, which may be followed by `=> variable`. */
export const calledBy = (sub: ScalarNode, { operations }: Config): Operation | undefined =>
  operations.get(canonicalName(sub.text.replace(/\s+=>.*/s, '')));

export function callStep(node: TableNode, sub: ScalarNode, frame: Frame): DraftTable {
  const call = readCall(node, sub, frame);
  return needsInlining(call, frame) ? inlined(call, frame) : called(call, frame);
}

function readCall(node: TableNode, sub: ScalarNode, frame: Frame): Call {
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
  const near = nearest(sub.text, names);
  const operation =
    calledBy(sub, workflow) ??
    mistake(
      `there is no operation \`${sub.text}\``,
      near ? `did you mean \`${near}\`?` : `there are ${names.join(', ')}`,
      sub.span,
    );
  const receive = named?.text ?? /\s=>\s+(\S+)/.exec(sub.text)?.[1];
  if (receive && !operation.returns)
    mistake(`\`${operation.name}\` returns nothing to receive`, 'name its result under `returns`', (named ?? sub).span);
  const reader = new Reader(frame);
  const argument = (item: ScalarNode): Code => {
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
function needsInlining({ node, callee, receive }: Call, { sequence, isQuiet }: Frame): boolean {
  const { captures, findings } = sequence;
  return (
    findings.inlined.has(node) ||
    [...callee.declaredReads].some((key) => captures.has(key) && !captures.get(key)?.receivedBy) ||
    [...callee.inputs.keys()].some((key) => (captures.get(key)?.kind.is ?? 'str') !== 'str') ||
    (isQuiet && callee.prints) ||
    (receive !== undefined && RETURNED_AS_TEXT.includes(callee.returned?.kind.is ?? ''))
  );
}

function called({ node, sub, callee, args, sent, receive }: Call, frame: Frame): DraftTable {
  const { sequence } = frame;
  const reader = new Reader(frame);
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
      standingFor(sub, value.variable && value.kind.is === 'str' ? `{${value.variable}}` : expression(value)),
    );
  }
  if (callee.readsArgs) {
    const isPlain = args.items?.every(({ constant }) => constant !== undefined && !`${constant}`.includes('{'));
    given.set('args', isPlain ? args.items?.map(({ constant }) => constant) : standingFor(sub, expression(args)));
  }
  sequence.callees.add(callee);
  sequence.prints ||= callee.prints;
  for (const key of callee.declaredReads) if (!sequence.captures.has(key)) sequence.declaredReads.add(key);
  for (const [key, inner] of callee.captures) sequence.captures.set(key, { ...inner, hiddenIn: node });
  return {
    sequence: standingFor(sub, callee.operation.name),
    with: unlessEmpty(given),
    capture: receive && capture(receive, callee.returned?.kind ?? ANY, frame, frame.operation),
  };
}

function inlined({ sub, callee: { operation }, args, sent, receive }: Call, caller: Frame): DraftTable {
  // What is passed must not change when the steps capture over the names that it was made from.
  const variables = new Map<string, Draft>();
  const held = (name: string, value: Code): Code => {
    const own = `${name}_of_${operation.name.replace(/\W/g, '_')}`;
    variables.set(own, standingFor(sub, expression(value)));
    return { source: own, kind: value.kind };
  };
  const { readsArgs, inputs } = caller.workflow.sequenceOf(operation);
  const frame: Frame = {
    ...caller,
    operation,
    isQuiet: caller.isQuiet || operation.returns !== undefined,
    inherited: new Set(caller.sequence.captures.values()),
    args: readsArgs ? held('args', args) : args,
    sent: sent && inputs.size > 0 ? held('data', sent) : undefined,
  };
  const steps: Draft[] = [...checksOf(frame, sub), ...stepsOf(frame)];
  const value = receive ? returnedBy(frame) : undefined;
  if (receive && value)
    steps.push({
      set: { [capture(receive, value.kind, frame, caller.operation)]: standingFor(sub, expression(value)) },
    });
  return { name: operation.name, description: operation.description, variables: unlessEmpty(variables), steps };
}

/** `accepts`, for steps that are written out in place. */
function checksOf(frame: Frame, sub: ScalarNode): DraftTable[] {
  const { operation, sent, sequence } = frame;
  return [...operation.accepts].flatMap(([key, { name, types, isOptional, default: preset }]) => {
    if (sequence.captures.has(key) && !surelySent(sent, key, operation)) return [];
    const value = new Reader(frame).outside(name, {});
    if (!sent || !sentField(sent, name)) return [];
    const allowed = list([...types, ...(isOptional || preset ? ['NoneType'] : [])].map(literal));
    const that = method(allowed, 'includes', BOOL, python('type', STR, maybe(value)));
    return [
      {
        assert: {
          that: standingFor(sub, that.source),
          message: `${operation.name} needs ${name} as ${types.join(' or ')}`,
        },
      },
    ];
  });
}

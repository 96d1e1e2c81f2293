import type { ScalarNode } from '../../../files/documents/node.ts';
import { toIdentifier } from '../kit/names.ts';
import { type Draft, type DraftTable, template, unlessEmpty } from '../kit/native.ts';
import { conditionFor, standingFor } from '../kit/template.ts';
import { list, literal, maybe, method, type PythonValue, python, variable, withKind } from '../python/values/code.ts';
import { BOOL, STR } from '../python/values/kinds.ts';
import { capture } from './commands.ts';
import { NameReader, returnedBy } from './names.ts';
import { sentField, surelySent } from './sent.ts';
import type { DyngleCall, DyngleFrame } from './sequence.ts';

/** A call as the callee's steps, written out in the caller. */
export function inlineCall(
  { sub, callee: { operation }, args, sent, receive }: DyngleCall,
  caller: DyngleFrame,
): DraftTable {
  // What is passed must not change when the steps capture over the names that it was made from.
  const variables = new Map<string, Draft>();
  const held = (name: string, value: PythonValue): PythonValue => {
    const own = `${name}_of_${toIdentifier(operation.name)}`;
    variables.set(own, standingFor(sub, value.expr));
    return withKind(variable(own), value.kind);
  };
  const { readsArgs, inputs } = caller.workflow.sequenceOf(operation);
  const frame: DyngleFrame = {
    ...caller,
    operation,
    isQuiet: caller.isQuiet || operation.returns !== undefined,
    inherited: new Set(caller.sequence.captures.values()),
    args: readsArgs ? held('args', args) : args,
    sent: sent && inputs.size > 0 ? held('data', sent) : undefined,
  };
  const steps: Draft[] = [...checksOf(frame, sub), ...frame.workflow.stepsOf(frame)];
  const value = receive ? returnedBy(frame) : undefined;
  if (receive && value)
    steps.push({
      set: {
        [capture(receive, { kind: value.kind, receivedBy: caller.operation }, frame)]: standingFor(sub, value.expr),
      },
    });
  return { name: operation.name, description: operation.description, variables: unlessEmpty(variables), steps };
}

/** `accepts`, for steps that are written out in place. */
function checksOf(frame: DyngleFrame, sub: ScalarNode): DraftTable[] {
  const { operation, sent, sequence } = frame;
  return [...operation.accepts].flatMap(([key, { name, types, isOptional, default: preset }]) => {
    if (sequence.captures.has(key) && !surelySent(sent, key, operation)) return [];
    const value = new NameReader(frame).outside(name, {});
    if (!sent || !sentField(sent, name)) return [];
    const allowed = list([...types, ...(isOptional || preset ? ['NoneType'] : [])].map(literal));
    const that = method(allowed, 'includes', BOOL, python('type', STR, maybe(value)));
    return [
      {
        assert: {
          that: conditionFor(sub, that.expr),
          message: template(`${operation.name} needs ${name} as ${types.join(' or ')}`),
        },
      },
    ];
  });
}

import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { textNode } from '../go-template/document.ts';
import { render, textOf } from '../go-template/render.ts';
import { orRefuse } from '../go-template/scope.ts';
import { command } from '../go-template/shell/command.ts';
import { orElse } from '../go-template/values/combine.ts';
import { type GoNamespace, wholeValue } from '../go-template/values/term.ts';
import { firstTrue } from '../go-template/values/truth.ts';
import { constant, type GoValue, MISSING, typed, variableOf } from '../go-template/values/value.ts';
import { call, method } from '../kit/expr.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import { dataIn } from './context/data.ts';
import { folderOf } from './context/folders.ts';
import { type WorkflowPlace, withNames } from './context/place.ts';
import { scopeOf } from './context/scope.ts';
import type { CommandSecret, FetchedSecret, TaskSecret } from './context/task.ts';
import { hiddenTask } from './secret-task.ts';
import { moduleVariables } from './variables/modules.ts';

/**
 * The steps with which an entry point begins, to fetch its secrets, and the value of each. Equal commands run once, as does a task.
 * They are steps, since the `command` of an input sees neither the workflow's `env` nor its `dotenv`.
 */
export function fetchSecrets(
  secrets: Map<string, FetchedSecret>,
  top: WorkflowPlace,
): { steps: DraftTable[]; values: Map<string, Draft> } {
  const steps: DraftTable[] = [];
  const values = new Map<string, Draft>();
  for (const [first, source] of secrets) {
    if (values.has(first)) continue;
    const { workflow } = source;
    const place = { ...top, workflow, variable: moduleVariables(top, workflow) };
    const run = 'task' in source ? runTask(first, source, place) : runCommand(first, source, place);
    steps.push(run.step);
    for (const [input, secret] of secrets) {
      if (secret.workflow !== workflow || makerOf(secret) !== makerOf(source)) continue;
      const value = firstTrue([run.valueOf(secret.field, input), typed.text(call('fail', `${input} is empty`))]);
      values.set(input, textNode(value, ('task' in secret ? secret.field : secret.command).span));
    }
  }
  return { steps, values };
}

const makerOf = (secret: FetchedSecret): Node | string => ('task' in secret ? secret.task : secret.command.text);

/** A step that makes secrets, and how one of them is read after it. */
interface SecretRun {
  step: DraftTable;
  valueOf(field: ScalarNode | undefined, input: string): GoValue;
}

function runCommand(input: string, secret: CommandSecret, place: WorkflowPlace): SecretRun {
  const output = place.translation.freeName(`${input}_output`);
  const variables = new Map<string, Draft>();
  const local = command(secret.command, scopeOf(place), variables);
  const capture = { name: output, as: 'string', secret: true };
  return {
    step: { description: input, variables, local, cwd: folderOf(place), capture, read_only: true },
    valueOf: (field) => valueInOutput(field, variableOf(output, { kind: 'text' }), place),
  };
}

/** The values are set before another task runs, whose steps may have the same names. */
function runTask(input: string, secret: TaskSecret, place: WorkflowPlace): SecretRun {
  const { block, after } = hiddenTask(secret, place);
  const set = new Map<string, Draft>();
  return {
    step: { description: input, steps: [block, { set }] },
    valueOf(field = secret.field, each) {
      const name = place.translation.freeName(`${each}_made`);
      set.set(name, textNode(fieldText(field, after), field.span));
      return variableOf(name, { kind: 'text' });
    },
  };
}

/** A missing value is empty in either meaning, so that it fails the run and is not taken for the secret. */
function fieldText(field: ScalarNode, place: WorkflowPlace): GoValue {
  const scope = { ...scopeOf(place), missingText: undefined };
  return orRefuse(scope, field.span, () => textOf(render(field, scope))) ?? constant('');
}

function valueInOutput(field: ScalarNode | undefined, stdout: GoValue, place: WorkflowPlace): GoValue {
  const output = typed.text(method(stdout, 'trim'));
  if (!field) return output;
  const parsed = dataIn('result', stdout);
  // Here `result` is the parsed output itself. Where that lacks the key, a step's `result` is what is meant.
  const result: GoNamespace = {
    ...parsed,
    get(key, use) {
      const otherwise = key === 'output' ? output : /^data(_object)?$/.test(key) ? parsed.whole(use) : MISSING;
      return orElse(wholeValue(parsed.get(key, use), use), otherwise);
    },
  };
  return fieldText(field, withNames(place, { result }));
}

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
import type { CommandSecret } from './context/task.ts';
import { moduleVariables } from './variables/modules.ts';

/**
 * The steps with which an entry point begins, to fetch its secrets, and the value of each. Equal commands run once.
 * They are steps, since the `command` of an input sees neither the workflow's `env` nor its `dotenv`.
 */
export function fetchSecrets(
  secrets: Map<string, CommandSecret>,
  top: WorkflowPlace,
): { steps: DraftTable[]; values: Map<string, Draft> } {
  const steps: DraftTable[] = [];
  const outputs = new Map<string, string>();
  const values = new Map<string, Draft>();
  for (const [input, secret] of secrets) {
    const { workflow, command: code } = secret;
    const place = { ...top, workflow, variable: moduleVariables(top, workflow) };
    const identity = `${workflow.imported?.prefix ?? ''} ${code.text}`;
    const output = outputs.get(identity) ?? top.translation.freeName(`${input}_output`);
    if (!outputs.has(identity)) {
      const variables = new Map<string, Draft>();
      const local = command(code, scopeOf(place), variables);
      steps.push({
        description: input,
        variables,
        local,
        cwd: folderOf(place),
        capture: { name: output, as: 'string', secret: true },
        read_only: true,
      });
    }
    outputs.set(identity, output);
    const value = valueOfSecret(secret, variableOf(output, { kind: 'text' }), place);
    values.set(input, textNode(firstTrue([value, typed.text(call('fail', `${input} is empty`))]), code.span));
  }
  return { steps, values };
}

function valueOfSecret({ field }: CommandSecret, stdout: GoValue, place: WorkflowPlace): GoValue {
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
  const scope = scopeOf(withNames(place, { result }));
  return orRefuse(scope, field.span, () => textOf(render(field, scope))) ?? constant('');
}

import { tableAt } from '../../../../files/documents/build.ts';
import type { Node } from '../../../../files/documents/node.ts';
import { canonicalName } from '../../../../program/name.ts';
import { draftOf, textIn, valueIn } from '../../go-template/document.ts';
import type { GoShape } from '../../go-template/values/shape.ts';
import { constant } from '../../go-template/values/value.ts';
import { refuseAt } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { argumentsOf } from './arguments.ts';

const PROMPTS: Record<string, GoShape> = {
  text: { kind: 'text' },
  password: { kind: 'text' },
  select: { kind: 'text' },
  confirm: { kind: 'boolean' },
  multiselect: { kind: 'list', item: { kind: 'text' } },
};

/** An option may be a table of `label` and `value`. */
const withoutLabels = (options: Node | undefined): Node | undefined =>
  options?.kind === 'list'
    ? { ...options, items: options.items.map((item) => tableAt(item)?.fields.value ?? item) }
    : options;

/** The answer is a variable named as the step is, so that `--var STEP=…` gives it. */
export function prompt(step: WorkflowStep): WorkflowStepBody {
  const { fields, place } = step;
  const args = argumentsOf(step, 'prompt', ['message', 'type', 'options', 'default', 'required']);
  const type = args.scalar('type');
  if (type && !Object.hasOwn(PROMPTS, type.text))
    refuseAt(place, `prompt of type ${type.text}`, `use one of ${Object.keys(PROMPTS).join(', ')}`, type.span);
  const shape = PROMPTS[type?.text ?? 'text'] ?? { kind: 'text' };
  const [options, preset] = [withoutLabels(args.get('options')), args.get('default')];
  const isListed =
    options?.kind === 'list' && options.items.every((item) => item.kind === 'scalar' && !item.text.includes('{{'));
  if (options && !isListed)
    refuseAt(
      place,
      'prompt whose `options` are worked out during the run',
      'list the options, or check the answer with `assert`',
      options.span,
    );
  const wanted = canonicalName(step.name).replace(/\W/g, '_');
  const variable = place.file.has(wanted) || place.workflow.survey.local.has(wanted) ? `${wanted}_answer` : wanted;
  const message = args.scalar('message') ?? fields.scalar('do');
  const isTemplate = message?.text.includes('{{');
  const question = {
    variable,
    label: isTemplate ? undefined : message,
    type: { boolean: 'boolean', list: 'list' }[shape.kind as string],
    choices: isListed ? options : undefined,
    default: preset
      ? draftOf(valueIn(preset, scopeOf(place)), preset.span)
      : shape.kind === 'boolean'
        ? false
        : undefined,
    secret: type?.text === 'password' || undefined,
    min: args.flag('required') && shape.kind !== 'boolean' ? 1 : undefined,
  };
  // A label is no template, so a question with values in it is printed first.
  const draft =
    message && isTemplate
      ? { steps: [{ print: { text: textIn(message, scopeOf(place)), stderr: true } }, { prompt: question }] }
      : { prompt: question };
  return {
    draft,
    result(key, run) {
      if (key === 'type') return constant(type?.text ?? 'text');
      return key === 'value' || key === 'output' ? run.variable(variable, shape) : undefined;
    },
  };
}

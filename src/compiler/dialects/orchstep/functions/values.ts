import { canonicalName } from '../../../../runtime/program/name.ts';
import { makeScalar } from '../../../read/build.ts';
import type { ScalarNode } from '../../../read/node.ts';
import { condition } from '../../go-template/condition.ts';
import { bare, data, draftOf, text } from '../../go-template/document.ts';
import { translateScript } from '../../go-template/javascript/index.ts';
import { render } from '../../go-template/render.ts';
import { attempt } from '../../go-template/scope.ts';
import { type Code, MISSING, type Shape } from '../../go-template/values/code.ts';
import { field } from '../../go-template/values/term.ts';
import { fieldsOf, refuseAt, scopeOf } from '../place.ts';
import type { Body, Source, Step } from '../steps/body.ts';
import { argumentsOf } from './index.ts';

export function assert(step: Step): Body {
  const { fields, place } = step;
  const scope = scopeOf(place);
  const args = argumentsOf(step, 'assert', ['condition', 'conditions', 'desc', 'message']);
  const listed = args.items('conditions').map((node): [ScalarNode | undefined, ScalarNode?] => {
    if (node.kind === 'scalar') return [node];
    const each = fieldsOf(node, 'a condition', ['condition', 'desc', 'message'], place);
    return [each.required('condition'), each.scalar('desc') ?? each.scalar('message')];
  });
  const single = fields.scalar('do') ?? (listed.length > 0 ? args.scalar('condition') : args.required('condition'));
  const that = [[single] as const, ...listed].flatMap(([node, about]) => {
    const test = node && condition(node, scope);
    // A failure quotes the condition, and so its description too.
    const note =
      about &&
      `/* ${about.text
        .replace(/\*\/|[{}]/g, '')
        .replace(/\s+/g, ' ')
        .trim()} */`;
    return test ? [note ? makeScalar(`${bare(test, node.span).text} ${note}`, node.span) : bare(test, node.span)] : [];
  });
  const message = args.scalar('message') ?? args.scalar('desc');
  const conditions = that.length === 1 ? that[0] : that;
  return { draft: { assert: message ? { that: conditions, message: text(message, scope) } : conditions } };
}

export function transform(step: Step): Body {
  const { fields, place, at } = step;
  const scope = scopeOf(place);
  const args = argumentsOf(step, 'transform', ['script', 'code']);
  const code = args.scalar('script') ?? args.scalar('code') ?? fields.required('do');
  const value = (code && attempt(scope, code.span, () => translateScript(code, render(code, scope), scope))) ?? MISSING;
  const name = place.translation.freeName(`${step.name}_result`);
  const whole = (source: Source): Code => source.variable(name, value);
  return {
    draft: { set: new Map([[name, draftOf(value, code?.span ?? at)]]) },
    value: whole,
    result(key, source) {
      if (value.fields?.has(key)) return field(whole(source), key);
      if (['output', 'data_object', 'value', 'result'].includes(key)) return whole(source);
      return value.fields || key === 'status' ? undefined : field(whole(source), key);
    },
  };
}

const PROMPTS: Record<string, Shape> = {
  text: { kind: 'text' },
  password: { kind: 'text' },
  select: { kind: 'text' },
  confirm: { kind: 'boolean' },
  multiselect: { kind: 'list', item: { kind: 'text' } },
};

/** The answer is a variable named as the step is, so that `--var STEP=…` gives it. */
export function prompt(step: Step): Body {
  const { fields, place } = step;
  const args = argumentsOf(step, 'prompt', ['message', 'type', 'options', 'default', 'required']);
  const type = args.scalar('type');
  if (type && !Object.hasOwn(PROMPTS, type.text))
    refuseAt(place, `prompt of type ${type.text}`, `use one of ${Object.keys(PROMPTS).join(', ')}`, type.span);
  const shape = PROMPTS[type?.text ?? 'text'] ?? { kind: 'text' };
  const [options, preset] = [args.get('options'), args.get('default')];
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
    default: preset ? draftOf(data(preset, scopeOf(place)), preset.span) : shape.kind === 'boolean' ? false : undefined,
    secret: type?.text === 'password' || undefined,
    min: args.flag('required') && shape.kind !== 'boolean' ? 1 : undefined,
  };
  // A label is no template, so a question with values in it is printed first.
  const draft =
    message && isTemplate
      ? { steps: [{ print: { text: text(message, scopeOf(place)), stderr: true } }, { prompt: question }] }
      : { prompt: question };
  return {
    draft,
    result: (key, source) => (key === 'value' || key === 'output' ? source.variable(variable, shape) : undefined),
  };
}

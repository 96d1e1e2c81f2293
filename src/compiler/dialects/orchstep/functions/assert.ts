import { makeScalar } from '../../../read/build.ts';
import type { ScalarNode } from '../../../read/node.ts';
import { condition } from '../../go-template/condition.ts';
import { bareExpression, textIn } from '../../go-template/document.ts';
import { fieldsOf, scopeOf } from '../place.ts';
import type { Body, Step } from '../steps/body.ts';
import { argumentsOf } from './arguments.ts';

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
    return test
      ? [
          note
            ? makeScalar(`${bareExpression(test, node.span).text} ${note}`, node.span)
            : bareExpression(test, node.span),
        ]
      : [];
  });
  const message = args.scalar('message') ?? args.scalar('desc');
  const conditions = that.length === 1 ? that[0] : that;
  return { draft: { assert: message ? { that: conditions, message: textIn(message, scope) } : conditions } };
}

import type { ScalarNode } from '../../../../files/documents/node.ts';
import type { Span } from '../../../../program/index.ts';
import { condition } from '../../go-template/condition.ts';
import { conditionNode, textIn } from '../../go-template/document.ts';
import type { GoValue } from '../../go-template/values/value.ts';
import { conditionAt } from '../../kit/template.ts';
import { fieldsOf } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { argumentsOf } from './arguments.ts';

export function assert(step: WorkflowStep): WorkflowStepBody {
  const { fields, place } = step;
  const scope = scopeOf(place);
  const args = argumentsOf(step, 'assert', ['condition', 'conditions', 'desc', 'message']);
  const listed = args.items('conditions').map((node): [ScalarNode | undefined, ScalarNode?] => {
    if (node.kind === 'scalar') return [node];
    const each = fieldsOf(node, 'a condition', ['condition', 'desc', 'message'], place);
    return [each.required('condition'), each.scalar('desc') ?? each.scalar('message')];
  });
  const unlisted = [fields.scalar('do'), args.scalar('condition')].filter(Boolean).map((node) => [node] as const);
  if (unlisted.length + listed.length === 0) args.required('condition');
  const that = [...unlisted, ...listed].flatMap(([node, about]) =>
    node ? described(condition(node, scope), node.span, about) : [],
  );
  const message = args.scalar('message') ?? args.scalar('desc');
  const conditions = that.length === 1 ? that[0] : that;
  return { draft: { assert: message ? { that: conditions, message: textIn(message, scope) } : conditions } };
}

/** A failure quotes the condition, so its description goes in as a comment. */
function described(test: GoValue, at: Span, about: ScalarNode | undefined): ScalarNode {
  if (!about) return conditionNode(test, at);
  return conditionAt(
    at,
    test.expr,
    about.text
      .replace(/\*\/|[{}]/g, '')
      .replace(/\s+/g, ' ')
      .trim(),
  );
}

import type { AssertAction } from '../../program/index.ts';
import { comparedValues } from '../../values/compared.ts';
import { asCondition } from '../../values/operators.ts';
import type { Value } from '../../values/value.ts';
import type { ActionContext, ActionResult, Prepare } from '../engine/action-context.ts';

const LONGEST_SHOWN = 400;

export const prepare: Prepare<AssertAction> = (action, context) => {
  const test = async (): Promise<ActionResult> => resultOf(action, context);
  return { perform: test, check: test };
};

function resultOf(action: AssertAction, context: ActionContext): ActionResult {
  const unmet = explainUnmet(action, context);
  if (unmet === undefined) return {};
  return { failure: { message: `${action.message ? context.text(action.message) : 'assertion failed'}: ${unmet}` } };
}

type ConditionContext = Pick<ActionContext, 'value' | 'values' | 'masker'>;

/** Undefined when all the conditions hold. */
export function explainUnmet(
  { conditions }: Pick<AssertAction, 'conditions'>,
  context: ConditionContext,
): string | undefined {
  const unmet = conditions.filter(({ that }) => !asCondition(context.value(that), that));
  if (unmet.length === 0) return undefined;
  const explanations = unmet.map(({ that, source }) => {
    const values = comparedValues(that, context.values).map(
      (each) => `\n  ${each.source} is ${show(each.value, context)}`,
    );
    return `\`${source}\` is false${values.join('')}`;
  });
  return explanations.join('\n');
}

/** Masked before it is cut, since half a secret would not be recognised. */
function show(value: Value, { masker }: ConditionContext): string {
  const text = JSON.stringify(masker.maskValue(value) ?? undefined) ?? 'missing';
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

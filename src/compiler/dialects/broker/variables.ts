import type { Node, TableEntry } from '../../../files/documents/node.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { attempt } from '../kit/faults.ts';
import { toIdentifier } from '../kit/names.ts';
import { type Draft, nativeTable } from '../kit/native.ts';
import { mapScalars } from '../kit/scalars.ts';
import { literalText } from '../kit/template.ts';
import { inputFor } from '../python/data.ts';
import { expression } from '../python/render.ts';
import { choice, dataCode, infix, maybe, NONE, type PythonValue, variable } from '../python/values/code.ts';
import { ANY } from '../python/values/kinds.ts';
import { scopeOf } from './names.ts';
import type { BrokerScenario } from './scenario.ts';
import { dataIn, isTemplate, valueIn } from './templates.ts';

/** Each variable as an input with a default. `isVersioned`: the file has `_spec_ver`. */
export function readVariables(
  entries: TableEntry<Node>[],
  scenario: BrokerScenario,
  isVersioned: boolean,
): Map<string, Draft> {
  const { translation, isNested } = scenario;
  const inputs = new Map<string, Draft>();
  for (const { key, keySpan, node } of entries)
    translation.reporting(keySpan, () => {
      const { value, draft } = (isVersioned ? undefined : filledIn(node, scenario)) ?? {
        value: dataCode(node),
        draft: mapScalars(node, literalText),
      };
      const { kind } = value;
      const input = inputFor(kind, draft);
      if (isNested) input.default = expression(infix(givenAtTop(key, scenario), '??', value, ANY));
      else translation.defaults.set(key, value);
      inputs.set(key, nativeTable(input, keySpan));
      const read = variable(key, kind.is === 'none' ? undefined : kind);
      scenario.declared.set(key, node);
      scenario.values.set(
        key,
        kind.is === 'none' ? maybe(read) : Object.assign(read, { isSpelled: kind.is === 'float' }),
      );
    });
  return inputs;
}

/** Broker never fills in a variable's own templates, but its manual does not say so, and scc has. Nothing if they are no Jinja. */
function filledIn(node: Node, scenario: BrokerScenario): { value: PythonValue; draft: Node } | undefined {
  const scope = scopeOf(scenario);
  const filled = attempt(
    () => ({ value: valueIn(node, scope), draft: dataIn(node, scope) }),
    () => undefined,
  );
  const message = differs(
    'Broker leaves a template in `variables` as it is, but here it is filled in',
    "for Broker's meaning, add `_spec_ver: 3` to the file",
  );
  if (filled)
    mapScalars(node, (each) => {
      if (isTemplate(each)) scenario.translation.diagnostics.report(message, each.span);
      return each;
    });
  return filled;
}

/** The command line also sets the variables of a scenario that another runs. None if it gave no other value than the default. */
function givenAtTop(name: string, { translation: { outside, defaults, defined } }: BrokerScenario): PythonValue {
  const [preset, given, alias] = [defaults.get(name), maybe(variable(name)), `broker_given_${toIdentifier(name)}`];
  if (!preset) outside.set(name, outside.get(name) ?? true);
  defined.set(alias, expression(preset ? choice(infix(given, '===', preset), NONE, given) : given));
  return variable(alias);
}

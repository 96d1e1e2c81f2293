import type { Span } from '../../../../program/index.ts';
import { draftOf, inputType, valueIn, valueNode } from '../../go-template/document.ts';
import { orElse } from '../../go-template/values/combine.ts';
import { merged } from '../../go-template/values/merge.ts';
import { commonShape, type GoShape, UNKNOWN } from '../../go-template/values/shape.ts';
import type { ValueUse } from '../../go-template/values/term.ts';
import { type GoValue, MISSING, variableOf } from '../../go-template/values/value.ts';
import { variable } from '../../kit/expr.ts';
import { unsupported } from '../../kit/faults.ts';
import { type Draft, nativeTable, template } from '../../kit/native.ts';
import { usableName } from '../../kit/reserved.ts';
import type { FileVariables, VariableLookup, WorkflowPlace } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import type { WorkflowTranslation } from '../context/translation.ts';
import { nodeNamed } from '../workflow/contract.ts';
import { lineage, type VariableLayer } from '../workflow/environments.ts';
import type { OrchstepWorkflow } from '../workflow/load.ts';
import { namesIn } from '../workflow/survey.ts';
import { moduleSetting } from './modules.ts';

interface LayerDeclarations {
  required: Map<string, Draft>;
  defined: Map<string, Draft>;
}

/**
 * The variables of the defaults, groups and environments. Each is an input with a default. But `--var` also beats the `vars`
 * of tasks and steps, which would hide an input: such a name is an optional input, and each level declares `NAME_value` from it.
 */
export class LayeredVariables implements FileVariables {
  readonly declarations: Map<VariableLayer, LayerDeclarations>;
  readonly place: WorkflowPlace;
  readonly #known = new Map<string, GoValue | 'pending'>();
  readonly #overrides = new Map<string, GoShape>();

  constructor(
    private readonly layers: [VariableLayer, ...VariableLayer[]],
    private readonly workflow: OrchstepWorkflow,
    private readonly translation: WorkflowTranslation,
  ) {
    this.declarations = new Map(
      layers.map((layer) => [
        layer,
        layer.name
          ? { required: new Map(), defined: new Map() }
          : { required: translation.inputs, defined: translation.defined },
      ]),
    );
    const { local, prompts, calls } = workflow.survey;
    for (const name of [...this.#names(), ...local, ...prompts, ...calls.flatMap(({ names }) => names)])
      translation.declared.add(name);
    this.place = { translation, workflow, file: this, records: [], variable: this.lookUp };
    for (const name of this.#names()) if (!local.has(name)) this.lookUp(name, { at: workflow.fields.table.span });
  }

  readonly lookUp: VariableLookup = (name, use) => {
    const known = this.#known.get(name);
    if (known === 'pending')
      unsupported(`variable \`${name}\`, whose value needs itself,`, 'give one of them another name', use.at);
    if (known || !this.has(name)) return known;
    this.#known.set(name, 'pending');
    const value = this.#declare(name);
    this.#known.set(name, value);
    return value;
  };

  readonly setting: FileVariables['setting'] = moduleSetting;

  has(name: string): boolean {
    return this.layers.some(({ variables }) => variables.some((table) => nodeNamed(table, name)));
  }

  overridable(name: string, value: GoValue): GoValue {
    if (!this.translation.inputs.has(name)) {
      const { kind, item } = value;
      this.#overrides.set(name, { kind, item: item && { kind: item.kind, maybe: item.maybe }, maybe: true });
      this.translation.addOptionalInput(name, inputType(value, [value]));
    }
    return orElse(variableOf(usableName(name), this.#overrides.get(name) ?? UNKNOWN), value);
  }

  undeclared(name: string, { guarded }: ValueUse, { task }: WorkflowPlace): GoValue {
    const { declared, inputs } = this.translation;
    if (task?.needs.has(name) || (task && !guarded && !declared.has(name) && !inputs.has(name))) {
      task.needs.add(name);
      if (usableName(name) !== name) task.variables.set(usableName(name), template(variable(name)));
      return variableOf(usableName(name), { kind: 'any' });
    }
    return this.overridable(name, MISSING);
  }

  #names(): Set<string> {
    return new Set(this.layers.flatMap(({ variables }) => variables.flatMap(namesIn)));
  }

  #declare(name: string): GoValue {
    const perLayer = this.layers.flatMap((layer): [VariableLayer, GoValue, Span][] => {
      const nodes = (of: VariableLayer[]) =>
        of.flatMap(({ variables }) => variables.flatMap((table) => nodeNamed(table, name) ?? []));
      const own = nodes([layer]).at(-1);
      if (!own) return [];
      const values = nodes(lineage(layer)).map((node) => valueIn(node, scopeOf(this.place)));
      return [[layer, values.reduce((base, over) => merged(base, over)), own.span]];
    });
    const values = perLayer.map(([, value]) => value);
    const hasDefault = perLayer[0]?.[0] === this.layers[0];
    const shape = commonShape(values);
    shape.maybe ||= !hasDefault;
    const [root] = this.declarations.values();
    if (!this.workflow.survey.local.has(name)) {
      const type = { ...inputType(shape, values), optional: shape.maybe || undefined };
      root?.required.set(name, type);
      for (const [layer, value, at] of perLayer)
        this.declarations
          .get(layer)
          ?.required.set(
            name,
            nativeTable({ ...type, default: value.constant === null ? undefined : draftOf(value, at) }, at),
          );
      return variableOf(name, shape);
    }
    const ours = this.translation.freeName(`${name}_value`);
    const layered = perLayer.map(([layer, value, at]) => {
      const overridden = this.overridable(name, value);
      this.declarations.get(layer)?.defined.set(ours, draftOf(overridden, at));
      return overridden;
    });
    const { span } = this.workflow.fields.table;
    if (!hasDefault) root?.defined.set(ours, valueNode(variableOf(usableName(name), UNKNOWN), span));
    return variableOf(ours, { ...commonShape(layered), maybe: shape.maybe });
  }
}

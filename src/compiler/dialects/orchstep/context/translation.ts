import type { DialectContext } from '../../dialect.ts';
import { literal, variable } from '../../kit/expr.ts';
import { toIdentifier } from '../../kit/names.ts';
import { type Draft, type DraftTable, template } from '../../kit/native.ts';
import { usableName } from '../../kit/reserved.ts';
import type { OrchstepWorkflow } from '../workflow/load.ts';
import { WorkflowReporter } from '../workflow/reporter.ts';
import type { EngineMeaning } from './engine.ts';
import type { TaskCall, TranslatedTask } from './task.ts';

/** What the workflow and all its modules share while they are translated. */
export class WorkflowTranslation extends WorkflowReporter {
  readonly tasks: TranslatedTask[] = [];
  /** A callee's own calls come before the calls of it. */
  readonly calls: TaskCall[] = [];
  /** The file's inputs. */
  readonly inputs = new Map<string, Draft>();
  /** The file's defined variables. */
  readonly defined = new Map<string, Draft>();
  /** The environment variables that secrets are taken from. */
  readonly secretEnv = new Set<string>();
  /** The names that the workflow declares. What the translation adds keeps clear of them. */
  readonly declared = new Set<string>();

  constructor(
    context: DialectContext,
    readonly engine: EngineMeaning,
  ) {
    super(context);
  }

  /** The task, if its translation has begun. */
  taskIn(workflow: OrchstepWorkflow, name: string): TranslatedTask | undefined {
    return this.tasks.find((task) => task.workflow === workflow && task.name === name);
  }

  /** An expression cannot hold a name such as `case`, and reads the input through a variable that is named `usableName`. */
  addOptionalInput(name: string, type: DraftTable): void {
    const isReserved = usableName(name) !== name;
    this.inputs.set(name, { ...type, optional: true, default: isReserved ? template(literal(null)) : undefined });
    if (isReserved) this.defined.set(usableName(name), template(variable(name)));
  }

  /** A name for a variable that the translation adds. */
  freeName(wanted: string): string {
    const name = toIdentifier(wanted);
    return this.declared.has(name) ? this.freeName(`${name}_`) : name;
  }
}

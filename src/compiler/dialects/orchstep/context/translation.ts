import { toIdentifier } from '../../kit/names.ts';
import type { Draft } from '../../kit/native.ts';
import type { OrchstepWorkflow } from '../workflow/load.ts';
import { WorkflowReporter } from '../workflow/reporter.ts';
import type { TaskCall, TranslatedTask } from './task.ts';

/** What the workflow and all its modules share while they are translated. */
export class WorkflowTranslation extends WorkflowReporter {
  readonly tasks: TranslatedTask[] = [];
  /** A callee's own calls come before the calls of it. */
  readonly calls: TaskCall[] = [];
  /** The file's inputs. */
  readonly inputs = new Map<string, Draft>();
  /** The names that the workflow declares. What the translation adds keeps clear of them. */
  readonly declared = new Set<string>();

  /** The task, if its translation has begun. */
  taskIn(workflow: OrchstepWorkflow, name: string): TranslatedTask | undefined {
    return this.tasks.find((task) => task.workflow === workflow && task.name === name);
  }

  /** A name for a variable that the translation adds. */
  freeName(wanted: string): string {
    const name = toIdentifier(wanted);
    return this.declared.has(name) ? this.freeName(`${name}_`) : name;
  }
}

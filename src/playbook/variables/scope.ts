import type { JinjaValue } from '../../jinja/values/value.ts';
import type { PlayEntry } from '../../program/playbook.ts';
import type { PlayVariable } from '../templating/variable.ts';
import { layerOf } from './files.ts';
import { HostValues } from './host-values.ts';
import type { TaskPosition } from './precedence.ts';
import { type RoleFileNames, type RoleRequest, readRole } from './roles.ts';
import type { RunVariables } from './run.ts';
import { resultVariable } from './store.ts';

interface ValueMarks {
  isSecret?: boolean;
  /** Unless it is known that no host or lookup has had a part in them, one may have. */
  isUntrusted?: boolean;
}

/** A place in a play, with the variables that its roles, blocks and includes give it. Each method gives an inner one. */
export class PlayVariableScope {
  constructor(
    private readonly run: RunVariables,
    private readonly position: TaskPosition,
  ) {}

  /** For a dependency, call it on the scope of the role that needs it. A public role's variables outlive it. */
  async inRole(use: RoleRequest, options: RoleFileNames & { isPublic?: boolean } = {}): Promise<PlayVariableScope> {
    const { playbook, controller, files } = this.run.parts;
    const role = readRole(use, options, { playbook, root: controller.files.root, files });
    if (options.isPublic) {
      const { inPlay } = this.position;
      // An include in a loop makes the same role public again and again.
      inPlay.roles = [...inPlay.roles.filter(({ identity }) => identity !== role.identity), role];
    }
    const { roles } = this.position;
    const isDependency = playbook.roles[roles.at(-1)?.folder ?? '']?.dependencies.some(({ vars }) => vars === use.vars);
    const includers = isDependency ? this.position.includers : [...roles.slice(-1), ...this.position.includers];
    return this.#with({ roles: [...roles, role], includers });
  }

  /** The `vars` of a block, a task or an import. */
  withVars(entries: PlayEntry[]): PlayVariableScope {
    return entries.length > 0 ? this.#with({ vars: [...this.position.vars, layerOf(entries)] }) : this;
  }

  /** The `vars` of an include. */
  withParameters(entries: PlayEntry[]): PlayVariableScope {
    return this.#with({ parameters: [...this.position.parameters, layerOf(entries)] });
  }

  /** A task's own item or result, which beats even `-e`. */
  withValues(values: Map<string, JinjaValue>, marks: ValueMarks = {}): PlayVariableScope {
    return this.#with({ ofTask: [...this.position.ofTask, this.#layerOf(values, marks)] });
  }

  /** The item of an include, which ranks with its `vars` for the tasks that it brings. */
  withIncludedItem(values: Map<string, JinjaValue>, marks: ValueMarks): PlayVariableScope {
    return this.#with({ parameters: [...this.position.parameters, this.#layerOf(values, marks)] });
  }

  /** The file that holds the tasks, whose folder is searched for their files. */
  inFile(file: string): PlayVariableScope {
    return this.#with({ file });
  }

  /** Without a host, for what a play says of itself. */
  valuesOf(host?: string): HostValues {
    return new HostValues(this.run, this.position, host);
  }

  #layerOf(
    values: Map<string, JinjaValue>,
    { isSecret = false, isUntrusted = true }: ValueMarks,
  ): Map<string, PlayVariable> {
    return new Map(
      [...values].map(([name, value]) => [name, { ...resultVariable(this.run, value, isSecret), isUntrusted }]),
    );
  }

  #with(change: Partial<TaskPosition>): PlayVariableScope {
    return new PlayVariableScope(this.run, { ...this.position, ...change });
  }
}

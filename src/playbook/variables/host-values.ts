import { UndefinedUse } from '../../jinja/errors.ts';
import { str } from '../../jinja/values/print.ts';
import { defined } from '../../jinja/values/take.ts';
import { Dict, type JinjaValue, Tuple, Undefined } from '../../jinja/values/value.ts';
import type { HostDefinition } from '../../program/index.ts';
import type { PlayData } from '../../program/playbook.ts';
import { RunError } from '../../values/errors.ts';
import { booleanOf } from '../boolean.ts';
import { definitionOf } from '../hosts/connection.ts';
import { NO_PLACE } from '../hosts/inventory.ts';
import type { TaskValues } from '../task-values.ts';
import { withRunErrors } from '../templating/errors.ts';
import { findLocalFile } from '../templating/local-files.ts';
import { firstFound } from '../templating/lookups/files.ts';
import { lookupNamed } from '../templating/lookups/index.ts';
import { PlayReading } from '../templating/reading.ts';
import { maskedValue } from '../templating/secrets.ts';
import { type PlayVariable, sourceWith, type VariableSource } from '../templating/variable.ts';
import { OMIT } from './magic.ts';
import { sourceAt, type TaskPosition, USUAL_SETTINGS } from './precedence.ts';
import type { RunVariables } from './run.ts';
import { resultVariable } from './store.ts';

/** The keywords `remote_user`, `port` and `connection`, which variables beat. */
export interface ConnectionKeywords {
  user?: string;
  port?: number | string;
  connection?: string;
}

/** What a task has read so far, with whichever item of its loop. */
interface TaskMarks {
  namesRead: Set<string>;
  secrets: Set<string>;
  isUntrusted: boolean;
}

function withoutOmitted(value: JinjaValue): JinjaValue {
  if (value instanceof Dict) {
    const kept = value.entries().filter(([, item]) => item !== OMIT);
    return new Dict(kept.map(([key, item]) => [key, withoutOmitted(item)]));
  }
  if (!Array.isArray(value) || value instanceof Tuple) return value;
  return value.filter((item) => item !== OMIT).map(withoutOmitted);
}

export class HostValues implements TaskValues {
  #ownSource: VariableSource | undefined;

  constructor(
    private readonly run: RunVariables,
    private readonly position: TaskPosition,
    private readonly host: string | undefined,
    private readonly onTop = new Map<string, PlayVariable>(),
    private readonly marks: TaskMarks = { namesRead: new Set(), secrets: new Set(), isUntrusted: false },
  ) {}

  get hasReadSecret(): boolean {
    return this.marks.secrets.size > 0;
  }

  get hasReadUntrusted(): boolean {
    return this.marks.isUntrusted;
  }

  /** Also through other variables, and also those that were undefined. */
  get namesRead(): Set<string> {
    return this.marks.namesRead;
  }

  variable(name: string): JinjaValue | undefined {
    if (!withRunErrors(() => this.#source.find(name))) return undefined;
    return this.#give((reading) => defined(reading.variable(name, this.#source) ?? null));
  }

  fill(data: PlayData): JinjaValue | undefined {
    const value = this.#give((reading) => reading.fill(data, this.#source));
    return value === OMIT ? undefined : withoutOmitted(value);
  }

  holds(condition: PlayData): boolean {
    return [condition].flat().every((each) => withRunErrors(() => this.#reading().holds(each, this.#source)));
  }

  evaluate(expression: PlayData): JinjaValue {
    return this.#give((reading) => {
      try {
        return reading.expressionIn(expression, this.#source);
      } catch (error) {
        if (error instanceof UndefinedUse) return new Undefined(error.message);
        throw error;
      }
    });
  }

  render(path: string, settings = new Map<string, JinjaValue>()): string {
    return this.#give((reading) => reading.render(path, settings, this.#source));
  }

  readFile(path: string): Buffer {
    const reading = this.#reading();
    const bytes = reading.readFile(path);
    for (const secret of reading.secrets) this.marks.secrets.add(secret);
    return bytes;
  }

  lookup(name: string, terms: PlayData, folder: 'files' | 'templates' | 'vars' = 'files'): JinjaValue[] {
    return this.#give((reading) => {
      const run = lookupNamed(name);
      // Of the names that `first_found` tries, one that uses something undefined is only a file that is not there.
      const filled = reading.fill(terms, this.#source, run === firstFound);
      const [given, context] = [Array.isArray(filled) ? filled : [filled], reading.contextOf(this.#source)];
      context.distrust();
      return run === firstFound ? firstFound(given, new Map(), context, folder) : run(given, new Map(), context);
    });
  }

  findFile(folder: 'files' | 'templates' | 'vars', name: string): string | undefined {
    return findLocalFile(this.#source.searchPath, folder, name);
  }

  with(variables: Map<string, JinjaValue>): HostValues {
    const onTop = new Map(this.onTop);
    for (const [name, value] of variables) onTop.set(name, resultVariable(this.run, value, false));
    return new HostValues(this.run, this.position, this.host, onTop, this.marks);
  }

  masked(value: JinjaValue): JinjaValue {
    return maskedValue(value, this.marks.secrets);
  }

  /** How to reach this host or, if it is named, the task's delegate. */
  connection(name = this.host ?? 'localhost', keywords: ConnectionKeywords = {}): HostDefinition {
    const { controller, inventory, flags, cwd } = this.run.parts;
    const host = inventory.find(name) ?? { name, at: NO_PLACE };
    const weaker: Record<string, JinjaValue | undefined> = {
      ansible_user: keywords.user ?? flags.user,
      ansible_port: keywords.port === undefined ? undefined : `${keywords.port}`,
      ansible_connection: keywords.connection,
      ansible_private_key_file: flags.privateKey,
    };
    const settings = this.#settingsOf(name);
    const read = (key: string): ReturnType<typeof settings> =>
      settings(key) ?? (weaker[key] === undefined ? undefined : { value: weaker[key] });
    return definitionOf(host, read, controller, cwd);
  }

  /** What the variables `ansible_become…` say, which beat the keywords. */
  become(name = this.host ?? 'localhost'): { become?: boolean; user?: string; method?: string } {
    const settings = this.#settingsOf(name);
    const textOf = (key: string): string | undefined => {
      const { value = null } = settings(key) ?? {};
      return value === null ? undefined : str(value);
    };
    const flag = textOf('ansible_become');
    const become = flag === undefined ? undefined : booleanOf(flag);
    if (flag !== undefined && become === undefined) throw new RunError('`ansible_become` must be true or false');
    const user = textOf('ansible_sudo_user') ?? textOf('ansible_become_user');
    return { become, user, method: textOf('ansible_become_method') };
  }

  #settingsOf(name: string): (key: string) => { value: JinjaValue; at?: HostDefinition['at'] } | undefined {
    const source = name === this.host ? this.#source : this.#sourceOf(name);
    return (key) =>
      withRunErrors(() => {
        const variable = source.find(key);
        if (!variable || USUAL_SETTINGS.has(variable)) return undefined;
        const reading = new PlayReading(this.run.parts.controller);
        const value = defined(reading.variable(key, source) ?? null);
        this.run.parts.controller.secrets.addGiven(reading.secrets, value);
        return value === OMIT ? undefined : { value, at: 'at' in variable ? variable.at : undefined };
      });
  }

  get #source(): VariableSource {
    this.#ownSource ??= this.#sourceOf(this.host);
    return this.#ownSource;
  }

  #sourceOf(host: string | undefined): VariableSource {
    const source = sourceWith(sourceAt(this.run, this.position, host), this.onTop);
    return sourceWith(source, new Map([['vars', { view: (viewOf) => viewOf(source) }]]));
  }

  #reading(): PlayReading {
    return new PlayReading(this.run.parts.controller, this.marks.namesRead);
  }

  /** Before a value leaves, the secrets in it are masked. */
  #give<Given extends JinjaValue>(read: (reading: PlayReading) => Given): Given {
    const { secrets } = this.run.parts.controller;
    const reading = this.#reading();
    const value = withRunErrors(() => read(reading));
    for (const secret of secrets.addGiven(reading.secrets, value)) this.marks.secrets.add(secret);
    this.marks.isUntrusted ||= reading.isUntrusted;
    return value;
  }
}

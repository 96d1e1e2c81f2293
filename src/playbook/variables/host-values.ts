import { UndefinedUse } from '../../jinja/errors.ts';
import { defined } from '../../jinja/values/take.ts';
import { Dict, type JinjaValue, Tuple, Undefined } from '../../jinja/values/value.ts';
import type { HostDefinition } from '../../program/index.ts';
import type { PlayData } from '../../program/playbook.ts';
import type { TaskValues } from '../task-values.ts';
import { settled } from '../templating/copy.ts';
import { withRunErrors } from '../templating/errors.ts';
import { mayBeLiteral } from '../templating/literal.ts';
import { findLocalFile } from '../templating/local-files.ts';
import { firstFound } from '../templating/lookups/files.ts';
import { lookupNamed } from '../templating/lookups/index.ts';
import { termsIn } from '../templating/lookups/lists.ts';
import { PlayReading } from '../templating/reading.ts';
import { maskedValue } from '../templating/secrets.ts';
import { type PlayVariable, sourceWith, type VariableSource } from '../templating/variable.ts';
import { type BecomeSettings, becomeFrom, type ConnectionKeywords, connectionFrom } from './host-settings.ts';
import { OMIT } from './magic.ts';
import { sourceAt, type TaskPosition } from './precedence.ts';
import type { RunVariables } from './run.ts';
import { resultVariable } from './store.ts';
import { withUsualSettings } from './usual-settings.ts';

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
  return value.map(withoutOmitted);
}

export class HostValues implements TaskValues {
  /** By host, since a delegate's are read too. */
  readonly #sources = new Map<string | undefined, VariableSource>();
  #ownSource: VariableSource | undefined;
  /** What `render` has given last. */
  lastRendered: string | undefined;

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
    const value = this.fillKeepingOmit(data);
    return value === OMIT ? undefined : withoutOmitted(value);
  }

  /** For a loop, whose item may hand `omit` on to an option. */
  fillKeepingOmit(data: PlayData): JinjaValue {
    return this.#give((reading) => reading.fill(data, this.#source));
  }

  holds(condition: PlayData): boolean {
    return [condition].flat().every((each) => withRunErrors(() => this.#reading().holds(each, this.#source)));
  }

  evaluate(expression: PlayData): JinjaValue {
    return this.#give((reading) => {
      try {
        return settled(reading.expressionIn(expression, this.#source));
      } catch (error) {
        if (error instanceof UndefinedUse) return new Undefined(error.message);
        throw error;
      }
    });
  }

  render(path: string, settings = new Map<string, JinjaValue>()): string {
    this.lastRendered = this.#give((reading) => reading.render(path, settings, this.#source));
    return this.lastRendered;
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
      const isOneTable = filled instanceof Dict && (run === firstFound || run === lookupNamed('dict'));
      const [given, context] = [isOneTable ? [filled] : termsIn(filled), reading.contextOf(this.#source)];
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
    return connectionFrom(this.#setVariablesOf(name), name, keywords, this.run.parts);
  }

  become(name = this.host ?? 'localhost'): BecomeSettings {
    return becomeFrom(this.#setVariablesOf(name), this.run.parts);
  }

  #setVariablesOf(host: string | undefined): VariableSource {
    const source = this.#sources.get(host) ?? sourceWith(sourceAt(this.run, this.position, host), this.onTop);
    this.#sources.set(host, source);
    return source;
  }

  get #source(): VariableSource {
    if (this.#ownSource) return this.#ownSource;
    const { host, position, run } = this;
    const set = this.#setVariablesOf(host);
    const source = host === undefined ? set : withUsualSettings(set, host, position.inPlay.play, run.parts);
    this.#ownSource = sourceWith(source, new Map([['vars', { view: (viewOf) => viewOf(source) }]]));
    return this.#ownSource;
  }

  #reading(): PlayReading {
    return new PlayReading(this.run.parts.controller, this.marks.namesRead);
  }

  /** Before a value leaves, the secrets in it are masked. */
  #give<Given extends JinjaValue>(read: (reading: PlayReading) => Given): Given {
    const { secrets, keptTexts } = this.run.parts.controller;
    const reading = this.#reading();
    const value = withRunErrors(() => read(reading));
    for (const secret of secrets.addGiven(reading.secrets, value)) this.marks.secrets.add(secret);
    for (const text of reading.keptTexts) if (mayBeLiteral(text)) keptTexts.add(text);
    this.marks.isUntrusted ||= reading.isUntrusted;
    return value;
  }
}

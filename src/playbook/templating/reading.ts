import { JinjaError, mistake, UndefinedUse } from '../../jinja/errors.ts';
import { JinjaScope, type JinjaVariables } from '../../jinja/run/scope.ts';
import type { JinjaPart } from '../../jinja/syntax/tree.ts';
import { newlinesAtEnd } from '../../jinja/template-file.ts';
import { str } from '../../jinja/values/print.ts';
import { isTrue } from '../../jinja/values/take.ts';
import { Dict, type JinjaValue, Tuple, Undefined } from '../../jinja/values/value.ts';
import type { PlayData } from '../../program/playbook.ts';
import { fileAndLine } from '../../program/span.ts';
import { textOf } from '../../values/bytes.ts';
import { fixedValue, isPlayTable, isTemplate } from '../data.ts';
import type { PlayController } from './controller.ts';
import { copyOf, settled } from './copy.ts';
import { EndlessTemplate, PlacedFault } from './errors.ts';
import { playFunction } from './functions.ts';
import { LazyDict } from './lazy-dict.ts';
import { TEMPLATE_LIMITS } from './limits.ts';
import { asDataIfLiteral } from './literal.ts';
import type { LookupContext } from './lookups/definition.ts';
import { PlayRendering, type ReadingMarks } from './rendering.ts';
import { SHORTEST_MASKED, textsWithin } from './secrets.ts';
import { parseCondition, parseValueTemplate } from './syntax.ts';
import { PlayTemplate, type TemplateSettings } from './template-file.ts';
import { type PlayVariable, sourceWith, type VariableSource, type WrittenVariable } from './variable.ts';
import { inPlaybookWords } from './wording.ts';

const BARE_NAME = /^\{\{\s*(\w+)\s*\}\}\n?$/;

/** One read of an option or a condition, with all the variables that it needs. Its faults are JinjaErrors. */
export class PlayReading implements ReadingMarks {
  readonly secrets = new Set<string>();
  readonly keptTexts = new Set<string>();
  /** It has met text from a host or a lookup. */
  isUntrusted = false;
  /** What is being worked out, from the outermost in. */
  readonly #chain: string[] = [];
  #values = 0;

  constructor(
    private readonly controller: PlayController,
    private readonly namesRead?: Set<string>,
  ) {}

  /** With `keepsUndefined`, a text that uses something undefined stays as it is written. */
  fill(data: PlayData, source: VariableSource, keepsUndefined = false): JinjaValue {
    if (++this.#values > TEMPLATE_LIMITS.values)
      mistake(`this needs more than ${TEMPLATE_LIMITS.values} values to be worked out`);
    if (Array.isArray(data)) return data.map((item) => this.fill(item, source, keepsUndefined));
    if (isPlayTable(data))
      return new Dict(data.pairs.map(([key, item]) => [keyOf(key), this.fill(item, source, keepsUndefined)]));
    if (typeof data === 'object' && data !== null && 'vault' in data)
      return this.#fromVault(this.controller.files.openValue(data.vault));
    if (typeof data !== 'string' || !isTemplate(data)) return fixedValue(data) ?? null;
    try {
      return this.#fillText(data, source, this.#variablesOf(source));
    } catch (error) {
      if (keepsUndefined && error instanceof UndefinedUse) return data;
      throw error;
    }
  }

  /** One whose template uses something undefined is itself an `Undefined`, so `default` stands in for it. */
  variable(name: string, source: VariableSource, keepsUndefined = false): JinjaValue | undefined {
    this.namesRead?.add(name);
    const variable = source.find(name);
    if (!variable) return undefined;
    if ('view' in variable) return variable.view((other) => this.#viewOf(other));
    if ('data' in variable) return this.#inside(name, () => this.#written(name, variable, source, keepsUndefined));
    this.isUntrusted ||= variable.isUntrusted === true;
    for (const secret of variable.secrets ?? []) this.secrets.add(secret);
    for (const text of variable.keptTexts ?? []) this.keptTexts.add(text);
    return copyOf(variable.value);
  }

  /** An expression without its braces. */
  evaluate(expression: string, source: VariableSource): JinjaValue {
    return this.#rendering(source).evaluate(parseCondition(expression), new JinjaScope('', this.#variablesOf(source)));
  }

  /** A condition may be a template that gives an expression, but only one that the playbook's own text has made. */
  expressionIn(written: PlayData, source: VariableSource): JinjaValue {
    const value = this.fill(written, source);
    if (typeof value !== 'string' || value === '') return value;
    if (this.isUntrusted)
      mistake(
        'this would be evaluated after text from a host or a lookup was put into it, which is never done',
        'write the expression without {{ }}: a variable is read by its name',
      );
    try {
      return this.evaluate(value, source);
    } catch (error) {
      // The message could quote the expression.
      if (error instanceof JinjaError && value !== written && this.secrets.size > 0)
        mistake('this expression, which a secret is put into, fails', 'write it without {{ }}');
      throw error;
    }
  }

  holds(condition: PlayData, source: VariableSource): boolean {
    return condition === null || condition === '' || isTrue(this.expressionIn(condition, source));
  }

  readFile(path: string): Buffer {
    const { bytes, isSecret } = this.controller.files.read(path);
    if (isSecret) this.#fromVault(textOf(bytes).trim());
    return bytes;
  }

  render(path: string, settings: TemplateSettings, outer: VariableSource): string {
    const { files, managed } = this.controller;
    const template = new PlayTemplate(path, settings, outer, files);
    const own = [...template.variables(managed)].map(([name, value]): [string, PlayVariable] => [name, { value }]);
    const { searchPath } = template;
    own.push(['ansible_search_path', { value: searchPath }]);
    const source = { ...sourceWith(outer, new Map(own)), searchPath };
    const rendering = this.#rendering(source, template.find);
    const text = this.#inside(files.shown(path), () =>
      template.finished(() => rendering.template(new JinjaScope(path, this.#variablesOf(source)))),
    );
    return template.isSecret ? this.#fromVault(text) : text;
  }

  contextOf(source: VariableSource): LookupContext {
    return {
      controller: this.controller,
      searchPath: source.searchPath,
      playFolder: source.playFolder,
      names: source.names,
      variable: (name) => this.variable(name, source),
      readFile: (path) => this.readFile(path),
      render: (path, settings, values) => {
        const own = [...values].map(([name, value]): [string, PlayVariable] => [name, { value }]);
        return this.render(path, settings, sourceWith(source, new Map(own)));
      },
      keepAsText: (text) => this.keptTexts.add(text),
      keepSecret: (text) => this.#fromVault(text),
      distrust: () => {
        this.isUntrusted = true;
      },
    };
  }

  #written(name: string, variable: WrittenVariable, source: VariableSource, keepsUndefined: boolean): JinjaValue {
    const { data, at, isSecret } = variable;
    const place = `\`${name}\`${at ? ` (${fileAndLine(at)})` : ''}`;
    try {
      const value = this.fill(data, source, keepsUndefined);
      return isSecret ? this.#fromVault(value) : value;
    } catch (error) {
      if (!(error instanceof JinjaError) || error instanceof PlacedFault) throw withoutTag(error);
      // The message could quote a password that has braces in it.
      const { sentence, help } = inPlaybookWords(error);
      const reason = isSecret ? 'its template, in a Vault file, fails' : sentence;
      if (error instanceof UndefinedUse) return new Undefined(`${reason}, in ${place}`);
      throw new PlacedFault(`${reason}, in ${place}`, isSecret ? '' : help, true);
    }
  }

  #fillText(text: string, source: VariableSource, variables: JinjaVariables): JinjaValue {
    // Only a variable that is itself a number, a boolean or null keeps its type. All else is printed, and may be read back.
    const name = BARE_NAME.exec(text)?.[1];
    if (name !== undefined && isPlainScalar(source.find(name))) return variables(name) ?? null;
    const parts: JinjaPart[] = parseValueTemplate(text);
    const [only] = parts;
    const [rendering, scope] = [this.#rendering(source), new JinjaScope('', variables)];
    const isOneValue = parts.length === 1 && only?.is === 'output';
    const value = isOneValue ? rendering.evaluate(only.value, scope) : rendering.parts(parts, scope);
    if (value instanceof Dict || (Array.isArray(value) && !(value instanceof Tuple))) return settled(value);
    const printed = str(value ?? '');
    const result = this.keptTexts.has(printed) ? printed : asDataIfLiteral(printed);
    if (typeof result !== 'string') return result;
    return result + '\n'.repeat(Math.max(0, newlinesAtEnd(text) - newlinesAtEnd(result)));
  }

  /** One template works each name out once, so that a list keeps what the template appends to it. */
  #variablesOf(source: VariableSource): JinjaVariables {
    const known = new Map<string, JinjaValue | undefined>();
    return (name) => {
      if (!known.has(name)) {
        const value = this.variable(name, source);
        known.set(name, value === undefined ? playFunction(name, () => this.contextOf(source)) : value);
      }
      return known.get(name);
    };
  }

  #rendering(source: VariableSource, find: PlayTemplate['find'] = () => undefined): PlayRendering {
    return new PlayRendering(find, this, (text, scope) => this.#fillText(text, source, (name) => scope.get(name)));
  }

  #viewOf(source: VariableSource): Dict {
    return new LazyDict(source.names, (name) => this.variable(name, source, true));
  }

  #fromVault<Made extends JinjaValue>(value: Made): Made {
    const { secrets } = this.controller;
    for (const text of textsWithin(value)) {
      this.secrets.add(text);
      // A word is masked however short it is. Masking a count would ruin every other number.
      if (text.length >= SHORTEST_MASKED || Number.isNaN(Number(text))) secrets.mask(text);
    }
    return value;
  }

  #inside<Result>(what: string, work: () => Result): Result {
    const chain = this.#chain;
    if (chain.length >= TEMPLATE_LIMITS.depth) {
      const circle = chain.includes(what) ? [...chain.slice(chain.lastIndexOf(what)), what].join(' -> ') : undefined;
      const message = `variables and templates nest more than ${TEMPLATE_LIMITS.depth} deep`;
      throw new EndlessTemplate(
        circle ? `${message}, since one refers to itself: ${circle}` : message,
        'a variable cannot be made from an earlier value of its own: use another name, or `set_fact`',
        true,
      );
    }
    chain.push(what);
    try {
      return work();
    } finally {
      chain.pop();
    }
  }
}

/** The tag of an inner template says nothing of where the outer one is. */
function withoutTag(error: unknown): unknown {
  if (error instanceof JinjaError) Object.assign(error, { tag: undefined, template: undefined });
  return error;
}

/** A key is never a template. */
const keyOf = (key: PlayData): JinjaValue => (typeof key === 'string' ? key : (fixedValue(key) ?? null));

function isPlainScalar(variable: PlayVariable | undefined): boolean {
  if (!variable || 'view' in variable) return false;
  const held = 'data' in variable ? variable.data : variable.value;
  if (typeof held !== 'object') return typeof held !== 'string';
  return held === null || 'float' in held || 'largeInteger' in held;
}

import type { Binding, Body, Command, Entry, Hole, LocalPath, Program, Step } from '../../program/index.ts';
import { fileAndLine } from '../../program/span.ts';
import { actionName, isAction, isExpr } from '../../program/walk.ts';
import { showCommand, showText } from '../../values/show.ts';
import { indented, section } from '../header.ts';
import { runsAs } from '../runs-as.ts';
import { PlaybookWriter } from './playbook.ts';

/** The compiler's bookkeeping, and what a line above has said. Every other field is shown, so a new one cannot hide. */
const UNSHOWN = new Set([
  'at',
  'keeps',
  'requires',
  'written',
  'defaultSource',
  'sourceIsReady',
  'recordNeeds',
  'hasNested',
]);
export const SECRET = /^(password|sudoPassword|passphrase)$/;

/** The whole program as an outline. Without `showsPlaces`, a step that only moved reads the same. */
export function planLines(program: Program, showsPlaces: boolean, secrets?: Map<string, number>): string[] {
  const {
    name: _name,
    description: _description,
    environment: _environment,
    entries,
    requires,
    playbook,
    ...settings
  } = program;
  const writer = new PlanWriter(showsPlaces);
  // A step's own `requires` is bookkeeping, and is not shown.
  const required = section('Requires:', writer.items(requires ?? []));
  return [
    ...section('Settings:', writer.fields(settings)),
    ...required,
    ...(playbook
      ? new PlaybookWriter(showsPlaces, secrets).lines(playbook)
      : entries.flatMap((entry) => writer.entry(entry))),
  ];
}

/** Any part of a program, as `name: value` lines. */
export const fieldLines = (part: object): string[] => new PlanWriter(false).fields(part);

class PlanWriter {
  constructor(readonly showsPlaces: boolean) {}

  entry({ name, description: _, body, ...handlers }: Entry): string[] {
    const { action: _action, sequence: _sequence, steps, ...rest } = body;
    const lines = [...this.fields(rest), ...steps.flatMap((step) => this.#step(step)), ...this.fields(handlers)];
    return section(name ? `Entry point ${name}:` : 'Steps:', lines);
  }

  fields(part: object): string[] {
    return Object.entries(part).flatMap(([key, value]) => {
      if (value === undefined) return [];
      if (UNSHOWN.has(key) && !(typeof value === 'object' && 'type' in value)) return [];
      const name = key === 'onFail' ? 'on-fail' : key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
      return this.#field(name, SECRET.test(key) && value.kind === 'literal' && value.value ? '***' : value);
    });
  }

  #step({ id, label: _label, name, at, body, ...options }: Step): string[] {
    const user = isAction(body) ? runsAs(body) : undefined;
    const place = this.showsPlaces ? ` (${fileAndLine(at)})` : '';
    const title = [this.showsPlaces ? id : '-', actionName(body), user && `[as ${user}]`, name && `"${name}"`];
    const { else: otherwise, handlers: notified, undo, onFail, finally: last, ...settings } = options;
    const inner = isAction(body) ? [] : body.steps.flatMap((step) => this.#step(step));
    const handlers = this.fields({ else: otherwise, handlers: notified, undo, onFail, finally: last });
    const lines = [...this.fields(settings), ...this.#bodyFields(body), ...inner, ...handlers];
    return [title.filter(Boolean).join(' ') + place, ...indented(lines)];
  }

  /** All of a body but its steps, and its action, which the title has. */
  #bodyFields(body: Body): string[] {
    const shown = { ...body, action: undefined, steps: undefined };
    if (body.action !== 'operation') return this.fields(shown);
    const fields = body.fields.map((field) =>
      field.secret && field.value.kind === 'literal' ? { name: field.name, value: '***' } : field,
    );
    return [...this.items(fields), ...this.fields({ ...shown, operation: undefined, fields: undefined })];
  }

  #field(name: string, value: unknown): string[] {
    const text = asText(value);
    if (text === undefined)
      return section(`${name}:`, Array.isArray(value) ? this.items(value) : this.fields(Object(value)));
    const lines = text.replace(/\n$/, '').split('\n');
    return lines.length > 1
      ? section(
          `${name}:`,
          lines.map((line) => `| ${line}`),
        )
      : [`${name}: ${text}`.replace(/\n$/, '')];
  }

  items(items: object[]): string[] {
    return items.flatMap((item) => {
      if ('body' in item) return this.#step(item as Step);
      if (!('name' in item)) return this.#field('-', item).map((line) => line.replace(/^-:/, '-'));
      const { name, ...rest } = item as Binding;
      const lines = this.#field(name, 'value' in rest ? rest.value : rest);
      return lines.length > 0 ? lines : [name];
    });
  }
}

function asText(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null) return String(value);
  if (isExpr(value)) return showText(value);
  if (isCommand(value)) return showCommand(value);
  if (isHole(value)) return showCommand({ form: 'shell', script: [value] });
  if (isExpr((value as LocalPath).path)) {
    const { path, base = '.' } = value as LocalPath;
    return showText(path) + (base === '.' || base === '' ? '' : ` (from ${base})`);
  }
  const texts = Array.isArray(value) && value.length > 0 ? value.map(asText) : [undefined];
  return texts.includes(undefined) ? undefined : texts.join(isTextWithValues(value) ? '' : ', ');
}

const isCommand = (value: object): value is Command => /^(shell|list|file)$/.test((value as Command).form);
const isHole = (value: object): value is Hole => typeof (value as Hole).place === 'string';

/** Such as a `validate` command or a pattern, whose parts are no list of items. */
const isTextWithValues = (value: object): boolean =>
  Array.isArray(value) && new Set(value.map((part) => typeof part)).size > 1;

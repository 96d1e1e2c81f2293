import { showCommand, showText } from '../../compiler/emit/show.ts';
import type { Binding, Command, Entry, LocalPath, Program, Step } from '../../program/index.ts';
import { isAction, isExpr } from '../../program/walk.ts';
import { indented, section } from '../header.ts';
import { runsAs } from '../runs-as.ts';

/** The compiler's bookkeeping, and what a line above has said. Every other field is shown, so a new one cannot hide. */
const UNSHOWN = new Set(['at', 'keeps', 'requires', 'written', 'defaultSource', 'sourceIsReady']);
const SECRET = /^(password|sudoPassword|passphrase)$/;

/** The whole program as an outline. Without `places`, a step that only moved reads the same. */
export function planLines(program: Program, places: boolean): string[] {
  const { name: _name, description: _description, environment: _environment, entries, ...settings } = program;
  const outline = new Outline(places);
  return [...section('Settings:', outline.fields(settings)), ...entries.flatMap((entry) => outline.entry(entry))];
}

/** Any part of a program, as `name: value` lines. */
export const fieldLines = (part: object): string[] => new Outline(false).fields(part);

class Outline {
  constructor(readonly places: boolean) {}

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

  #step({ id, label, name, at, body: { action, ...body }, ...options }: Step): string[] {
    const whole = { action, ...body } as Step['body'];
    const user = isAction(whole) ? runsAs(whole) : undefined;
    const place = this.places ? ` (${at.file}:${at.line})` : '';
    const title = `${this.places ? id : '-'} ${action}${user ? ` [as ${user}]` : ''}${name ? ` "${name}"` : ''}${place}`;
    const { steps = [], ...own } = body as { steps?: Step[] };
    const { else: otherwise, onFail, finally: last, ...settings } = options;
    const inner = steps.flatMap((step) => this.#step(step));
    const handlers = this.fields({ else: otherwise, onFail, finally: last });
    return [title, ...indented([...this.fields({ ...settings, ...own }), ...inner, ...handlers])];
  }

  #field(name: string, value: unknown): string[] {
    const text = asText(value);
    if (text === undefined)
      return section(`${name}:`, Array.isArray(value) ? this.#items(value) : this.fields(Object(value)));
    const lines = text.replace(/\n$/, '').split('\n');
    return lines.length > 1
      ? section(
          `${name}:`,
          lines.map((line) => `| ${line}`),
        )
      : [`${name}: ${text}`.replace(/\n$/, '')];
  }

  #items(items: object[]): string[] {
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
  if (typeof (value as Command).form === 'string') return showCommand(value as Command);
  if (isExpr((value as LocalPath).path)) {
    const { path, base = '.' } = value as LocalPath;
    return showText(path) + (base === '.' || base === '' ? '' : ` (from ${base})`);
  }
  const texts = Array.isArray(value) && value.length > 0 ? value.map(asText) : [undefined];
  return texts.includes(undefined) ? undefined : texts.join(', ');
}

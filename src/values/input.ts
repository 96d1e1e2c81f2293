import type { Input, InputShape } from '../program/index.ts';
import { canonicalName } from '../program/name.ts';
import { RunError } from './errors.ts';
import { jsonIn } from './json.ts';
import { nearest } from './nearest.ts';
import { inRegexTime } from './regex-time.ts';
import { DECIMAL, spelled } from './spelling.ts';
import { isTable, Numeral, type Table, type Value } from './value.ts';

interface InputSource {
  /** What `~/` in a path stands for. */
  home?: string;
  /** For messages: where the value came from. */
  origin?: string;
  /** For messages: what it is, if it is no input. */
  called?: string;
}

/** The value being converted, or the part of it at `path`. */
interface InputPart extends InputSource {
  path: string;
  secret?: boolean;
}

/** Gives a value the declared type and checks it. Throws a RunError, which never shows a secret. */
export function convertInput(shape: InputShape & Partial<Input>, value: Value, place: InputSource = {}): Value {
  const path = place.called ?? (shape.written ? `input ${shape.written}` : 'the value');
  return convert(shape, value, { ...place, path, secret: shape.secret });
}

function convert(shape: InputShape, value: Value, subject: InputPart): Value {
  // Null is data, in a list of anything.
  if (value === null && shape.type === 'any' && subject.path.endsWith(']')) return value;
  if (value === undefined || value === null) return shape.optional ? undefined : fail(subject, 'has no value');
  if (shape.type === 'any') return toAny(value, subject);
  if (shape.type === 'list') return toList(shape, value, subject);
  if (shape.type === 'object') return toObject(shape, value, subject);
  const scalar = toScalar(shape, value, subject);
  const text = String(scalar);
  const isNumber = shape.type === 'integer' || shape.type === 'number';
  const amount = scalar instanceof Numeral ? scalar.value : Number(scalar);
  const { choices, pattern } = shape;
  if (choices && !choices.some((choice) => choice === text || (isNumber && Number(choice) === amount))) {
    const near = subject.secret ? undefined : nearest(text, choices);
    const wanted = subject.secret ? 'its choices' : choices.join(', ');
    refuse(subject, `be one of ${wanted}`, value, near && `did you mean ${near}?`);
  }
  if (pattern && !matchesWhole(pattern, text, subject)) refuse(subject, `match ${pattern}`, value);
  if (isNumber) checkBounds(shape, amount, subject);
  else checkBounds(shape, [...text].length, subject, 'character');
  const expands = shape.type === 'path' && subject.home && /^~(\/|$)/.test(text);
  return expands ? subject.home + text.slice(1) : scalar;
}

const matchesWhole = (pattern: string, text: string, { path }: InputPart): boolean =>
  inRegexTime(
    () => `the pattern of ${path}`,
    text.length,
    () => new RegExp(`^(?:${pattern})$`).test(text),
  );

function toScalar({ type }: InputShape, value: Value, subject: InputPart): Value {
  const isData = Array.isArray(value) || isTable(value);
  const text = isData ? '' : String(value).trim();
  if (type === 'boolean') {
    if (/^(true|yes|y|on|1)$/i.test(text)) return true;
    return /^(false|no|n|off|0)$/i.test(text) ? false : refuse(subject, 'be true or false', value);
  }
  if (type === 'string' || type === 'path') {
    if (isData) refuse(subject, type === 'path' ? 'be a path' : 'be text', value);
    return String(value).includes('\0') ? fail(subject, 'holds a NUL byte') : String(value);
  }
  const fits = type === 'integer' ? Number.isInteger : Number.isFinite;
  if ((type === 'integer' ? /^[+-]?\d+$/ : DECIMAL).test(text) && fits(Number(text))) return spelled(text);
  // A file's own notations, such as TOML's 1_000, mean nothing to a command.
  if (value instanceof Numeral && fits(value.value)) return value.value;
  return refuse(subject, type === 'integer' ? 'be a whole number' : 'be a number', value);
}

/** Data stays as it is. Text that was typed, not read from a file, is the JSON that it spells, if any. */
function toAny(value: Value, { origin = '' }: InputPart): Value {
  const isTyped = typeof value === 'string' && /^(--var$|SCC_VAR_|the form$)/.test(origin);
  return (isTyped ? jsonIn(value.replace(/^(True|False)$/, (word) => word.toLowerCase())) : value) ?? value;
}

function toList(shape: InputShape, value: Value, subject: InputPart): Value[] {
  const help = 'write a list as a,b,c or as JSON: ["a", "b"]';
  const list = typeof value === 'string' ? splitList(value) : value;
  if (list === undefined || isTable(list)) return refuse(subject, 'be a list', value, help);
  const items = Array.isArray(list) ? list : [list];
  checkBounds(shape, items.length, subject, 'item');
  const each: InputShape = { type: 'string', choices: shape.choices, pattern: shape.pattern, ...shape.items };
  return items.map((item, index) => convert(each, item, { ...subject, path: `${subject.path}[${index}]` }));
}

function splitList(text: string): Value {
  if (/^\s*\[/.test(text)) return jsonIn(text);
  return text.trim() ? text.split(',').map((item) => item.trim()) : [];
}

function toObject({ properties }: InputShape, value: Value, subject: InputPart): Table {
  const table = typeof value === 'string' ? jsonIn(value) : value;
  if (!isTable(table)) return refuse(subject, 'be an object', value, 'write it as JSON: {"key": "value"}');
  if (!properties) return table;
  const names = Object.keys(properties);
  const given = new Map(Object.entries(table).map(([key, item]) => [canonicalName(key), item]));
  const stray = [...given.keys()].find((key) => !names.map(canonicalName).includes(key));
  if (stray !== undefined) {
    fail(subject, subject.secret ? 'has an unknown field' : `has no field ${stray}`, `its fields: ${names.join(', ')}`);
  }
  const fields = Object.entries(properties).map(([name, shape]): [string, Value] => [
    name,
    convert(shape, given.get(canonicalName(name)), { ...subject, path: `${subject.path}.${name}` }),
  ]);
  return Object.fromEntries(fields.filter(([, item]) => item !== undefined));
}

function checkBounds({ min, max }: InputShape, amount: number, subject: InputPart, unit?: string): void {
  const refuseBound = (side: string, bound: number): never =>
    refuse(
      subject,
      unit ? `have at ${side} ${bound} ${unit}${bound === 1 ? '' : 's'}` : `be at ${side} ${bound}`,
      amount,
    );
  if (min !== undefined && amount < min) refuseBound('least', min);
  if (max !== undefined && amount > max) refuseBound('most', max);
}

function refuse(subject: InputPart, wanted: string, value: Value, help?: string): never {
  return fail(subject, `must ${wanted}${subject.secret ? '' : `, not ${describe(value)}`}`, help);
}

function describe(value: Value): string {
  if (Array.isArray(value)) return 'a list';
  if (isTable(value)) return 'an object';
  if (typeof value !== 'string') return String(value);
  // Half of a secret from elsewhere would get past the masker, so a long text is left out, not cut.
  return value.length > 200 ? `this text of ${value.length} characters` : JSON.stringify(value);
}

function fail({ path, origin }: InputPart, problem: string, help?: string): never {
  throw new RunError(`${path} ${problem}${origin ? ` (from ${origin})` : ''}`, help);
}

// A task's options, converted and checked as Ansible does it. The compiler uses the same rules for those that are fixed.
import { str } from '../../jinja/values/print.ts';
import { Dict, type JinjaValue, numberIn, typeName } from '../../jinja/values/value.ts';
import { RunError } from '../../values/errors.ts';
import { nearest } from '../../values/nearest.ts';
import { booleanOf, FALSE_WORDS, TRUE_WORDS } from '../boolean.ts';
import type { ModuleOption, ModuleOptions, PlayModule } from './definition.ts';
import { tableFromText } from './table-text.ts';

export const FREE_FORM = '_raw_params';

export { booleanOf };

/** The option that this name or alias means. */
export function mainName({ options }: PlayModule, name: string): string | undefined {
  if (Object.hasOwn(options, name)) return name;
  return Object.keys(options).find((main) => options[main]?.aliases?.includes(name));
}

/** `given` is filled in, and may use aliases. Throws a RunError at the first option that is wrong or that scc lacks. */
export function readOptions(moduleName: string, module: PlayModule, given: Map<string, JinjaValue>): ModuleOptions {
  const all = new Map<string, JinjaValue>();
  for (const [written, value] of given) {
    const name = mainName(module, written);
    const option = name === undefined ? undefined : module.options[name];
    if (name !== undefined && option) {
      if (value !== null) all.set(name, convertOption(name, option, value));
    } else if (module.takesAnyOption || (written === FREE_FORM && module.isFreeForm)) all.set(written, value);
    else if (!isLacking(module, written)) throw unknownOption(moduleName, module, written);
    else if (!isAtDefault(module, written, value)) throw lackingOption(moduleName, written);
  }
  for (const [name, option] of Object.entries(module.options)) {
    if (!all.has(name) && option.default !== undefined) all.set(name, option.default);
    if (!all.has(name) && option.isRequired) throw missingOption(moduleName, name);
  }
  return optionsOf(all);
}

export const isLacking = ({ lacks = {} }: PlayModule, name: string): boolean => Object.hasOwn(lacks, name);

/** Whether an option that scc lacks has the value at which it asks for nothing. */
export function isAtDefault({ lacks = {} }: PlayModule, name: string, value: JinjaValue): boolean {
  const usual = lacks[name];
  if (value === null) return true;
  if (usual === undefined) return false;
  return typeof usual === 'boolean' ? booleanOf(value) === usual : str(value) === str(usual);
}

/** Options that older roles still give, and that Ansible 2.14 refuses too. */
const DROPPED_OPTIONS: Record<string, { of: string[]; help: string }> = {
  warn: { of: ['command', 'shell'], help: 'leave it out; it only silenced advice' },
  thirsty: { of: ['copy', 'get_url', 'uri'], help: 'write `force`' },
  sha256sum: { of: ['get_url'], help: 'write `checksum: sha256:…`' },
};

export function unknownOption(moduleName: string, { options, lacks = {} }: PlayModule, name: string): RunError {
  const dropped = Object.hasOwn(DROPPED_OPTIONS, name) ? DROPPED_OPTIONS[name] : undefined;
  if (dropped?.of.includes(moduleName))
    return new RunError(`Ansible itself has dropped the option \`${name}\` of \`${moduleName}\``, dropped.help);
  const names = Object.keys(options).filter((each) => each !== FREE_FORM);
  const aliases = Object.values(options).flatMap((option) => option.aliases ?? []);
  const near = nearest(name, [...names, ...aliases, ...Object.keys(lacks)]);
  const known = names.length > 0 ? `its options are ${names.sort().join(', ')}` : 'it takes none';
  if (name === FREE_FORM) return new RunError(`\`${moduleName}\` takes no text but \`option=value\``, known);
  return new RunError(`\`${moduleName}\` has no option \`${name}\``, near ? `did you mean \`${near}\`?` : known);
}

export const lackingOption = (moduleName: string, name: string): RunError =>
  new RunError(`scc's \`${moduleName}\` lacks the option \`${name}\``, 'leave it out, or do that part with `command`');

export const missingOption = (moduleName: string, name: string): RunError =>
  new RunError(`\`${moduleName}\` needs the option \`${name}\``, `add \`${name}:\``);

/** A message never shows the value, which may be a secret. */
export function convertOption(name: string, { type, choices }: ModuleOption, value: JinjaValue): JinjaValue {
  const { wanted, convert } = CONVERSIONS[type];
  const converted = convert(value);
  if (converted === undefined) {
    const found = typeof value === 'string' ? 'this text is not' : `this is of type ${typeName(value)}`;
    throw new RunError(`\`${name}\` must be ${wanted}, but ${found}`);
  }
  if (!choices) return converted;
  const choose = (item: JinjaValue): JinjaValue => chosen(name, choices, item);
  return Array.isArray(converted) ? converted.map(choose) : choose(converted);
}

function chosen(name: string, choices: string[], value: JinjaValue): JinjaValue {
  const text = str(value);
  if (choices.includes(text)) return value;
  // YAML has made a boolean of a choice such as `yes`.
  const words = text === 'True' ? TRUE_WORDS : text === 'False' ? FALSE_WORDS : [];
  const [meant, another] = choices.filter((choice) => words.includes(choice));
  if (meant !== undefined && another === undefined) return meant;
  const near = nearest(text, choices);
  throw new RunError(`\`${name}\` must be one of ${choices.join(', ')}`, near && `did you mean \`${near}\`?`);
}

function floatOf(value: JinjaValue): number | undefined {
  if (typeof value !== 'string') return numberIn(value) === undefined ? undefined : Number(numberIn(value));
  return /^\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?\s*$/i.test(value) ? Number(value) : undefined;
}

function integerOf(value: JinjaValue): bigint | undefined {
  if (typeof value === 'string') return /^\s*[-+]?\d+\s*$/.test(value) ? BigInt(value) : undefined;
  const number = numberIn(value);
  return typeof number === 'bigint' ? number : undefined;
}

function listOf(value: JinjaValue): JinjaValue[] | undefined {
  if (Array.isArray(value)) return value;
  if (typeof value === 'string') return value.split(',');
  return numberIn(value) === undefined ? undefined : [str(value)];
}

const tableOf = (value: JinjaValue): Dict | undefined =>
  value instanceof Dict ? value : typeof value === 'string' ? tableFromText(value) : undefined;

const CONVERSIONS: Record<
  ModuleOption['type'],
  { wanted: string; convert(value: JinjaValue): JinjaValue | undefined }
> = {
  text: { wanted: 'text', convert: str },
  path: { wanted: 'a path', convert: str },
  boolean: { wanted: 'true or false', convert: booleanOf },
  integer: { wanted: 'a whole number', convert: integerOf },
  float: { wanted: 'a number', convert: floatOf },
  list: { wanted: 'a list', convert: listOf },
  table: { wanted: 'a table', convert: tableOf },
  raw: { wanted: 'a value', convert: (value) => value },
};

/** The accessors, over options that have been converted. */
export function optionsOf(all: Map<string, JinjaValue>): ModuleOptions {
  const read =
    <Result>(convert: (value: JinjaValue) => Result) =>
    (name: string): Result | undefined => {
      const value = all.get(name) ?? null;
      return value === null ? undefined : convert(value);
    };
  return {
    all,
    text: read(str),
    flag: read(booleanOf),
    number: read(floatOf),
    texts: read((value) => listOf(value)?.map(str)),
  };
}

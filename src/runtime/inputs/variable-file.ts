import { createReadStream } from 'node:fs';
import { decodeText } from '../../files/decode.ts';
import { textOf } from '../../values/bytes.ts';
import { UsageError } from '../../values/errors.ts';
import type { GivenInput } from '../../values/given-input.ts';
import { parseJson } from '../../values/json.ts';
import { systemReason } from '../../values/system-reason.ts';
import { isTable, type Value } from '../../values/value.ts';
import { isVaultText } from '../../vault/format.ts';
import { Vault } from '../../vault/vault.ts';
import { parseAssignments } from '../env/env-file.ts';
import { Scanner, type Warn } from '../env/scanner.ts';
import { readToml } from './toml-reader.ts';
import { readYaml, type VaultOpener } from './yaml-reader.ts';

type Env = Record<string, string | undefined>;
type FormatReader = (scanner: Scanner, env: Env) => Value;

const LARGEST_MIB = 16;

/** `-` is stdin. */
export async function readVariableFile(
  path: string,
  env: Env,
  warn?: Warn,
  vault = new Vault(),
): Promise<GivenInput[]> {
  const bytes = await readBytes(path, env);
  await vault.prepareFor(decodeText(bytes).text);
  return parseVariableFile(bytes, shownName(path), env, warn, vault);
}

const shownName = (path: string): string => (path === '-' ? 'stdin' : path);

export async function readBytes(path: string, env: Env): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const source = path === '-' ? process.stdin : createReadStream(path.replace(/^~(?=\/)/, () => env.HOME ?? '~'));
    for await (const chunk of source) {
      size += chunk.length;
      if (size > LARGEST_MIB * 2 ** 20) throw new Error(`it is larger than ${LARGEST_MIB} MiB`);
      chunks.push(chunk);
    }
  } catch (error) {
    throw new UsageError(`cannot read the variable file ${shownName(path)}: ${systemReason(error)}`);
  }
  return Buffer.concat(chunks);
}

export function parseVariableFile(
  bytes: Buffer,
  shownAs: string,
  env: Env,
  warn?: Warn,
  vault = new Vault(),
): GivenInput[] {
  const stored = new Scanner(bytes, shownAs, warn);
  const isEncrypted = isVaultText(stored.text);
  const scanner = isEncrypted ? new Scanner(opened(stored.text, stored, vault), shownAs, warn) : stored;
  const secrets: string[] = [];
  const openValue = (text: string, at: number): string => {
    const secret = textOf(opened(text, scanner, vault, at));
    secrets.push(secret);
    return secret;
  };
  let table: Value;
  try {
    table = readerFor(scanner, openValue)(scanner, env) ?? {};
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    scanner.fail('this value is nested too deeply or is too long');
  }
  if (!isTable(table)) return scanner.fail('expected names with their values', 'For example, region: eu', 0);
  return Object.entries(table).map(([name, value]) => {
    const held = isEncrypted ? [value] : secrets.filter((secret) => holds(value, secret));
    return { name, value, origin: shownAs, ...(held.length > 0 && { secrets: held }) };
  });
}

function opened(text: string, scanner: Scanner, vault: Vault, at = 0): Buffer {
  try {
    return vault.open(text);
  } catch (error) {
    return scanner.fail((error as UsageError).message, (error as UsageError).help, at);
  }
}

const holds = (value: Value, text: string): boolean =>
  Array.isArray(value) || isTable(value) ? Object.values(value).some((part) => holds(part, text)) : value === text;

/** By the extension or, where that says nothing, by the first line that is no comment. */
function readerFor({ shownAs: name, text }: Scanner, openValue: VaultOpener): FormatReader {
  const readYamlFile: FormatReader = (scanner) => readYaml(scanner, openValue);
  if (/\.json$/i.test(name)) return readJson;
  if (/\.ya?ml$/i.test(name)) return readYamlFile;
  if (/\.toml$/i.test(name)) return readToml;
  if (/\.env$/i.test(name)) return readAssignments;
  const first = /^[ \t]*([^\s#].*)/m.exec(text)?.[1] ?? '';
  if (/^(\{|\[\s*["\d{])/.test(first)) return readJson;
  if (/^(---|%YAML|- |["']?[\w.-]+["']?[ \t]*:)/.test(first)) return readYamlFile;
  return /^[^=]*[ \t]=/.test(first) || /^\[[\w."[-]+\]+$/m.test(text) ? readTomlOrAssignments : readAssignments;
}

function readJson(scanner: Scanner): Value {
  try {
    return parseJson(scanner.text);
  } catch (error) {
    // That message may quote the text, and nobody knows yet which values are secret.
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const help = 'put names and text in double quotes, with no comments and no comma after the last item';
    if (position) scanner.fail('this is not valid JSON', help, Number(position));
    throw new UsageError(`${scanner.shownAs} is not valid JSON`, help);
  }
}

const readAssignments: FormatReader = (scanner, env) =>
  Object.fromEntries(parseAssignments(scanner, /[A-Za-z_][\w-]*/y, (name) => env[name]));

const readTomlOrAssignments: FormatReader = (scanner, env) => {
  try {
    return readToml(scanner);
  } catch (error) {
    if (/^\[/m.test(scanner.text)) throw error;
    scanner.position = 0;
    return readAssignments(scanner, env);
  }
};

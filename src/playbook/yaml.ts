// YAML 1.1, as Ansible reads playbooks and files of variables.
import { makeScalar } from '../files/documents/build.ts';
import { FatalFault, FaultList, type FaultLog, reportingFatal } from '../files/documents/faults.ts';
import { entriesOf, type Node, type ScalarNode, type TableNode } from '../files/documents/node.ts';
import { SourceText } from '../files/documents/source.ts';
import { readYaml } from '../files/documents/yaml.ts';
import type { YamlVariant } from '../files/documents/yaml-variant.ts';
import type { Span } from '../program/index.ts';
import type { PlayData, PlayEntry } from '../program/playbook.ts';
import { defineMessage } from '../values/message.ts';
import { withMissingSpaces } from './yaml-mending.ts';

export const replacedKey = defineMessage('W900', 'A key of a playbook is given twice', (key: string) => ({
  message: `\`${key}\` is given again below, so this one has no effect`,
  help: 'remove one of them',
}));

const NULL = /^(?:~|null|Null|NULL|)$/;
const TRUE = /^(?:yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(?:no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const INTEGER = /^[-+]?(?:0[0-7_]*|[1-9][\d_]*(?::[0-5]?\d)*|0b_*[01][01_]*|0x_*[\da-fA-F][\da-fA-F_]*)$/;
/** A fraction needs its point, and an exponent its sign: `1e3` is text. */
const FRACTION = /^(?:[-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]\d+)?$|^[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*$/;
const INFINITY = /^[-+]?\.(?:inf|Inf|INF)$/;
const NOT_A_NUMBER = /^\.(?:nan|NaN|NAN)$/;
const JSON_EXPONENT = /^-?\d+(?:\.\d+)?[eE][-+]?\d+$/;

/** Throws a FatalFault, which is about the text as it was written. */
export function readPlayYaml(source: SourceText, log: FaultLog): Node {
  const variant = playbookYaml(source.text);
  try {
    return readYaml(source, log, variant);
  } catch (error) {
    const mended = error instanceof FatalFault ? withMissingSpaces(source.text) : source.text;
    const node =
      mended !== source.text &&
      reportingFatal(new FaultList(), () => readYaml(new SourceText(source.file, mended), log, variant));
    if (!node) throw error;
    return node;
  }
}

/** Whatever a file's name, Ansible first tries it as JSON, where `1e3` is a number. */
export function playbookYaml(text: string): YamlVariant {
  const hasJsonNumbers = isJson(text);
  const plain = (word: string, span: Span): ScalarNode =>
    makeScalar(hasJsonNumbers && JSON_EXPONENT.test(word) ? Number(word) : plainValue(word), span, word);
  return { tags: ['!vault', '!unsafe'], plain, replacedKey };
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function plainValue(word: string): ScalarNode['value'] {
  if (NULL.test(word)) return null;
  if (TRUE.test(word) || FALSE.test(word)) return TRUE.test(word);
  if (INTEGER.test(word)) return Number(integerOf(word));
  if (INFINITY.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  if (NOT_A_NUMBER.test(word)) return Number.NaN;
  if (!FRACTION.test(word)) return word;
  const size = digitsOf(word).reduce((sum, part) => sum * 60 + Number(part), 0);
  return word.startsWith('-') ? -size : size;
}

/** Several, in base 60, for `1:30`. */
const digitsOf = (word: string): string[] => word.replace(/^[-+]|_/g, '').split(':');

function integerOf(word: string): bigint {
  const [first = '', ...sixtieths] = digitsOf(word);
  const size = sixtieths.reduce((sum, part) => sum * 60n + BigInt(part), BigInt(first.replace(/^0(?=\d)/, '0o')));
  return word.startsWith('-') ? -size : size;
}

/** What was read with `playbookYaml`. */
export function dataOf(node: Node): PlayData {
  if (node.kind === 'scalar') return scalarData(node);
  if (node.kind === 'list') return node.items.map(dataOf);
  return { pairs: entriesOf(node).map(({ key, keySpan, node: value }) => [keyData(key, keySpan), dataOf(value)]) };
}

export const playEntriesOf = (table: TableNode | undefined): PlayEntry[] =>
  entriesOf(table).map(({ key, node }) => ({ key, data: dataOf(node), at: node.span }));

/** A key without quotes is read as a value is, so `80:` is a number and `no:` is false. */
function keyData(key: string, span: Span): PlayData {
  return span.length === key.length ? scalarData(makeScalar(plainValue(key), span, key)) : key;
}

function scalarData({ value, text, tag }: ScalarNode): PlayData {
  if (tag === '!vault') return { vault: text };
  if (tag === '!unsafe' && typeof value === 'string') return { unsafe: value };
  if (typeof value !== 'number') return value;
  if (!INTEGER.test(text)) return { float: value };
  return Number.isSafeInteger(value) ? value : { largeInteger: `${integerOf(text)}` };
}

import { exactNumber, makeScalar, makeTable, setField } from '../../files/documents/build.ts';
import type { FaultLog } from '../../files/documents/faults.ts';
import { entriesOf, type Node, type ScalarNode } from '../../files/documents/node.ts';
import type { YamlVariant } from '../../files/documents/yaml-variant.ts';
import type { Span } from '../../program/index.ts';
import { ignoredSetting, keptDigits } from '../messages.ts';

const NULL = /^(?:~|null|Null|NULL|)$/;
const TRUE = /^(?:yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(?:no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const INTEGER = /^[-+]?(?:0|[1-9][\d_]*|0b[01_]+|0x[\da-fA-F_]+)$/;
/** A fraction needs its point, and an exponent its sign: `1e3` is text. */
const FRACTION = /^(?:[-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]\d+)?$/;
const OCTAL = /^[-+]?0[0-7_]+$/;
const BASE_SIXTY = /^[-+]?[1-9][\d_]*(?::[0-5]?\d)+(?:\.[\d_]*)?$/;

/** Ansible reads YAML 1.1. */
const ANSIBLE_YAML: YamlVariant = {
  tags: ['!vault', '!unsafe'],
  plain: plainScalar,
  replacedKey: (key) =>
    ignoredSetting(key, 'it is given again below, and Ansible takes the last', 'remove one of them'),
};

/** Whatever a file's name, Ansible first tries it as JSON, where `1e3` is a number. */
export function ansibleVariantOf(text: string): YamlVariant {
  try {
    JSON.parse(text);
    return { ...ANSIBLE_YAML, plain: (word, span) => numberNode(word, span) ?? plainScalar(word, span) };
  } catch {
    return ANSIBLE_YAML;
  }
}

/** Text that Ansible takes for a number of other digits. As that number, a mode or a pair of ports would be ruined. */
const keptAsText = new WeakSet<Span>();

function plainScalar(text: string, span: Span): ScalarNode {
  if (NULL.test(text)) return makeScalar(null, span, text);
  if (TRUE.test(text) || FALSE.test(text)) return makeScalar(TRUE.test(text), span, text);
  if (OCTAL.test(text) || BASE_SIXTY.test(text)) keptAsText.add(span);
  return ((INTEGER.test(text) || FRACTION.test(text)) && numberNode(text, span)) || makeScalar(text, span);
}

/** A key without quotes is read as a value is, so `no:` is the key `false`. A number keeps its spelling. */
export function withAnsibleKeys(node: Node): Node {
  if (node.kind === 'scalar') return node;
  if (node.kind === 'list') return { ...node, items: node.items.map(withAnsibleKeys) };
  const table = makeTable(node.span);
  for (const { key, keySpan, node: value } of entriesOf(node)) {
    const isWord = keySpan.length === key.length && [NULL, TRUE, FALSE].some((word) => word.test(key));
    setField(table, isWord ? String(plainScalar(key, keySpan).value) : key, withAnsibleKeys(value), keySpan);
  }
  return table;
}

/** A number in Python's notation. It keeps its spelling where a scenario's own number would. */
export function numberNode(text: string, span: Span): ScalarNode | undefined {
  const asWritten = exactNumber(text);
  if (asWritten !== undefined) return makeScalar(asWritten, span, text);
  const size = exactNumber(
    text
      .toLowerCase()
      .replace(/^[-+]|_/g, '')
      .replace(/^0+(?=\d)/, ''),
  );
  return size === undefined ? undefined : makeScalar(text.startsWith('-') ? -size : size, span);
}

export function warnOfKeptDigits(node: Node, log: FaultLog): void {
  if (node.kind === 'list') for (const item of node.items) warnOfKeptDigits(item, log);
  else if (node.kind === 'table') for (const entry of entriesOf(node)) warnOfKeptDigits(entry.node, log);
  else if (keptAsText.delete(node.span)) log.report(keptDigits(OCTAL.test(node.text) ? 8 : 60), node.span);
}

import { Document, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import { entriesOf, type Node, type ScalarNode } from '../read/node.ts';
import { isShort } from './layout.ts';

export function toYamlFile(root: Node): string {
  const document = new Document();
  document.contents = yamlNode(root, []);
  // The 1.1 rules quote more, such as `no` and `0644`, so that every reader takes the text as text.
  document.setSchema('1.1');
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, directives: false });
}

function yamlNode(node: Node, path: string[]): Scalar | YAMLMap | YAMLSeq {
  if (node.kind === 'scalar') return yamlScalar(node);
  if (node.kind === 'list') {
    const list = new YAMLSeq();
    list.items = node.items.map((item) => yamlNode(item, [...path, '']));
    list.flow = isShort(node) && node.items.every(({ kind }) => kind === 'scalar');
    return list;
  }
  const table = new YAMLMap();
  const isSpaced = path.length === 0 || (path.length === 1 && path[0] === 'sequences');
  for (const [index, { key, node: value }] of entriesOf(node).entries()) {
    const name = new Scalar(key);
    name.spaceBefore = isSpaced && index > 0 && value.kind !== 'scalar';
    table.add({ key: name, value: yamlNode(value, [...path, key]) });
  }
  return table;
}

function yamlScalar({ value, text }: ScalarNode): Scalar {
  const scalar = new Scalar(value);
  // A block of nothing but white space would not read back the same.
  if (typeof value === 'string' && value.includes('\n'))
    scalar.type = value.trim() ? Scalar.BLOCK_LITERAL : Scalar.QUOTE_DOUBLE;
  if (typeof value !== 'number' || String(value) === text) return scalar;
  if (!/^-?\d+\.\d+$/.test(text)) return new Scalar(text);
  scalar.minFractionDigits = text.length - text.indexOf('.') - 1;
  return scalar;
}

import { Document, Scalar, type ScalarTag, YAMLMap, YAMLSeq } from 'yaml';
import { entriesOf, type Node, type ScalarNode } from '../../files/documents/node.ts';
import { Numeral } from '../../values/value.ts';
import { isShort } from './layout.ts';

/** A number stays one and keeps its spelling, be that `1.10`, `1e3` or `0x10`. */
const AS_SPELLED: ScalarTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  identify: (value) => value instanceof Numeral,
  resolve: (source) => source,
  stringify: ({ value }) => String(value),
};

export function toYamlFile(root: Node): string {
  const document = new Document();
  document.contents = yamlNode(root, []);
  // The 1.1 rules quote more, such as `no` and `0644`, so that every reader takes the text as text.
  document.setSchema('1.1', { customTags: [AS_SPELLED] });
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
  if (typeof value === 'number') return new Scalar(new Numeral(value, text.replaceAll('_', '')));
  const scalar = new Scalar(value);
  // A block of nothing but white space would not read back the same.
  if (typeof value === 'string' && value.includes('\n'))
    scalar.type = value.trim() ? Scalar.BLOCK_LITERAL : Scalar.QUOTE_DOUBLE;
  return scalar;
}

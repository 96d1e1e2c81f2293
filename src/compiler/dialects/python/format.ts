import type { CallArguments, FormatField, JinjaTree } from '../../../jinja/syntax/tree.ts';
import { mistake } from '../kit/faults.ts';
import { readFields } from './parse.ts';
import { translate } from './translate.ts';
import { type PythonValue, python } from './values/code.ts';
import { STR } from './values/kinds.ts';
import { inFormat, itemOf, joined, text } from './values/operations.ts';

/** An f-string. */
export function formatted(parts: (string | FormatField)[], of: (tree: JinjaTree) => PythonValue): PythonValue {
  return joined(
    parts.map((part) => {
      if (typeof part === 'string') return part;
      const value = of(part.value);
      const converted = part.conversion === 'r' ? python('repr', STR, value) : part.conversion ? text(value) : value;
      return part.spec ? inFormat(converted, of(part.spec)) : converted;
    }),
  );
}

/** `"…".format(…)` */
export function formatText(template: string, { args, named }: CallArguments<PythonValue>): PythonValue {
  let next = 0;
  const lookUp = (name: string): PythonValue =>
    (name === '' ? args[next++] : (named.get(name) ?? args[Number(name)])) ??
    mistake(`\`format\` is given nothing for {${name}}`, 'pass a value for each field');
  const of = (tree: JinjaTree): PythonValue => {
    if (tree.is === 'number') return lookUp(tree.text);
    if (tree.is === 'formatted') return formatted(tree.parts, of);
    if (tree.is !== 'index') return translate(tree, { language: 'python', lookUp });
    const key: JinjaTree = tree.key.is === 'name' ? { is: 'literal', value: tree.key.name } : tree.key;
    return itemOf(of(tree.of), translate(key, { language: 'python', lookUp }));
  };
  return formatted(readFields(template), of);
}

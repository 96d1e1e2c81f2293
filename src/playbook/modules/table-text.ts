import { toPlain } from '../../files/documents/build.ts';
import { iniValue } from '../../inventory/ansible/literal.ts';
import { fromNative } from '../../jinja/values/native.ts';
import { Dict, type DictEntry } from '../../jinja/values/value.ts';
import type { Value } from '../../values/value.ts';

/** A table that an option gives as text: JSON, Python's notation, or `a=1, b=2`. */
export function tableFromText(text: string): Dict | undefined {
  if (!text.startsWith('{')) return pairsIn(text);
  const value = fromNative(dataIn(text));
  return value instanceof Dict ? value : undefined;
}

function dataIn(text: string): Value {
  try {
    return JSON.parse(text);
  } catch {
    return toPlain(iniValue(text, { file: '', line: 1, column: 1, length: 0 })) as Value;
  }
}

function pairsIn(text: string): Dict | undefined {
  const fields = (text.match(/(?:\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^, ])+/gs) ?? []).map((field) =>
    field.replace(/\\(.)|"([^"]*)"|'([^']*)'/gs, '$1$2$3'),
  );
  if (fields.length === 0 || !fields.every((field) => field.includes('='))) return undefined;
  return new Dict(
    fields.map((field): DictEntry => [field.slice(0, field.indexOf('=')), field.slice(field.indexOf('=') + 1)]),
  );
}

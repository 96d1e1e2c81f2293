// JSON and YAML, written as Python's libraries write them.
import { parseJson } from '../../values/json.ts';
import { loaded } from '../../values/optional-modules.ts';
import { mistake } from '../errors.ts';
import type { JinjaSignatures } from '../library/signatures.ts';
import { asWidth } from '../library/text-methods.ts';
import { sortedBy } from '../values/compare.ts';
import { fromNative } from '../values/native.ts';
import { repr } from '../values/print.ts';
import { asInteger, asText, isTrue } from '../values/take.ts';
import { Dict, type JinjaValue, misfit, numberIn } from '../values/value.ts';
import { writeYaml } from './yaml-writer.ts';

interface JsonStyle {
  indent?: number;
  sortsKeys: boolean;
  onlyAscii: boolean;
}

const unicodeEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

function json(value: JinjaValue, style: JsonStyle, margin = '\n'): string {
  if (typeof value === 'string')
    return style.onlyAscii ? JSON.stringify(value).replace(/[^ -~]/g, unicodeEscape) : JSON.stringify(value);
  if (value === null || typeof value === 'boolean') return `${value}`;
  if (!Array.isArray(value) && !(value instanceof Dict)) return repr(numberIn(value) ?? misfit(value, 'data'));
  const inner = margin + ' '.repeat(style.indent ?? 0);
  const part = (item: JinjaValue): string => json(item, style, inner);
  const parts = Array.isArray(value)
    ? value.map(part)
    : (style.sortsKeys ? sortedBy(value.entries(), ([key]) => key) : value.entries()).map(
        ([key, item]) => `${part(typeof key === 'string' ? key : part(key))}: ${part(item)}`,
      );
  const isOneLine = style.indent === undefined || parts.length === 0;
  const body = isOneLine ? parts.join(', ') : inner + parts.join(`,${inner}`) + margin;
  return Array.isArray(value) ? `[${body}]` : `{${body}}`;
}

/** Printing refuses what is past the limit of size, before a writer that has none starts on it. */
function withinLimit(value: JinjaValue): JinjaValue {
  if (Array.isArray(value) || value instanceof Dict) repr(value);
  return value;
}

const toJson = (value: JinjaValue, indent: JinjaValue = null, sortsKeys?: JinjaValue, onlyAscii: JinjaValue = true) =>
  json(withinLimit(value), {
    indent: indent === null ? undefined : asWidth(indent),
    sortsKeys: isTrue(sortsKeys),
    onlyAscii: isTrue(onlyAscii),
  });

const toYaml =
  (usualIndent: bigint, usualFlow: JinjaValue) =>
  (
    value: JinjaValue,
    indent: JinjaValue = usualIndent,
    width: JinjaValue = 80n,
    sortsKeys: JinjaValue = true,
    flows: JinjaValue = usualFlow,
  ): string => {
    if (asInteger(indent) < 2 || asInteger(indent) > 9) mistake('`indent` is from 2 to 9');
    const brackets = flows === null ? 'leaves' : isTrue(flows) ? 'all' : 'none';
    return writeYaml(withinLimit(value), {
      indent: asInteger(indent),
      width: asInteger(width),
      sortsKeys: isTrue(sortsKeys),
      brackets,
    });
  };

export const DOCUMENT_FILTERS: JinjaSignatures<JinjaValue> = {
  // Jinja's own is safe inside HTML.
  'tojson indent?': (value: JinjaValue, indent?: JinjaValue) =>
    toJson(value, indent, true).replace(/[<>&']/g, unicodeEscape),
  'to_json indent? sort_keys? ensure_ascii?': toJson,
  'to_nice_json indent? sort_keys? ensure_ascii?': (
    value: JinjaValue,
    indent: JinjaValue = 4n,
    sortsKeys: JinjaValue = true,
    onlyAscii: JinjaValue = true,
  ) => toJson(value, indent, sortsKeys, onlyAscii),
  from_json: (text: JinjaValue) => fromNative(parseJson(asText(text))),
  'to_yaml indent? width? sort_keys? default_flow_style?': toYaml(2n, null),
  'to_nice_yaml indent? width? sort_keys?': toYaml(4n, false),
  from_yaml: (text: JinjaValue) =>
    typeof text === 'string'
      ? fromNative(loaded('yaml').parseYaml(text, 'the text', { hasOlderBooleans: true }))
      : text,
};

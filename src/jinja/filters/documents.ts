// JSON and YAML, written as Python's libraries write them.
import { parseJson } from '../../values/json.ts';
import { tableOf } from '../../values/key-order.ts';
import { loaded } from '../../values/optional-modules.ts';
import { dumps, unicodeEscape } from '../../values/python/dumps.ts';
import type { Value } from '../../values/value.ts';
import { mistake } from '../errors.ts';
import type { JinjaSignatures } from '../library/signatures.ts';
import { asWidth } from '../library/text-methods.ts';
import { sortedBy } from '../values/compare.ts';
import { fromNative, toNative } from '../values/native.ts';
import { repr } from '../values/print.ts';
import { asInteger, asText, isTrue } from '../values/take.ts';
import { Dict, type JinjaValue } from '../values/value.ts';
import { writeYaml } from './yaml-writer.ts';

/** Keys are put in order while they still have their types, and are then spelled as JSON. */
function asJsonData(value: JinjaValue, sortsKeys: boolean): Value {
  const part = (item: JinjaValue): Value => asJsonData(item, sortsKeys);
  if (Array.isArray(value)) return value.map(part);
  if (!(value instanceof Dict)) return toNative(value);
  const entries = sortsKeys ? sortedBy(value.entries(), ([key]) => key) : value.entries();
  return tableOf(entries.map(([key, item]) => [typeof key === 'string' ? key : dumps(part(key)), part(item)]));
}

/** Printing refuses what is past the limit of size, before a writer that has none starts on it. */
function withinLimit(value: JinjaValue): JinjaValue {
  if (Array.isArray(value) || value instanceof Dict) repr(value);
  return value;
}

const toJson = (value: JinjaValue, indent: JinjaValue = null, sortsKeys?: JinjaValue, onlyAscii: JinjaValue = true) =>
  dumps(asJsonData(withinLimit(value), isTrue(sortsKeys)), {
    indent: indent === null ? undefined : asWidth(indent),
    keepsUnicode: !isTrue(onlyAscii),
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

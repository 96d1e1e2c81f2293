import { isNode, parseDocument, type ScalarTag, stringify, visit } from 'yaml';
import { fail, type Subject } from './faults.ts';
import { toJson } from './json.ts';
import { Numeral, type Value } from './value.ts';

const OLDER_BOOLEAN = /^(yes|Yes|YES|no|No|NO|on|On|ON|off|Off|OFF)$/;

/** One YAML 1.2 document as plain data, in which numbers and keys keep their spelling. */
export function parseYaml(text: string, what: Subject = 'the text', { hasOlderBooleans = false } = {}): Value {
  const document = parseDocument(text, { schema: 'core', merge: true, resolveKnownTags: false, logLevel: 'error' });
  const [error] = document.errors;
  if (error?.code === 'MULTIPLE_DOCS') {
    fail(what, 'holds several YAML documents', 'read them one by one: `text.split(/^---$/m).map(parseYaml)`');
  }
  // The lines after the first quote a piece of the text, which may be a piece of a secret.
  if (error) fail(what, `is not YAML: ${error.message.replace(/:?\n.*/s, '')}`);
  visit(document, {
    Scalar(role, node) {
      const { value, source = '' } = node;
      if (typeof value === 'symbol') return;
      if (role === 'key') node.value = source;
      else if (hasOlderBooleans && node.type === 'PLAIN' && OLDER_BOOLEAN.test(source))
        node.value = /^(y|on)/i.test(source);
      else if (typeof value === 'number' && `${value}` !== source) {
        node.value = Number.isFinite(value) ? new Numeral(value, source) : source;
      }
    },
    Alias(_, alias, path) {
      if (path.some((outer) => isNode(outer) && outer.anchor === alias.source)) fail(what, 'contains itself');
    },
  });
  try {
    return document.toJS({ maxAliasCount: 10_000 });
  } catch (cause) {
    fail(what, `is not YAML: ${(cause as Error).message}`);
  }
}

const NUMERAL: ScalarTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  identify: (value) => value instanceof Numeral,
  resolve: (source) => source,
  stringify: ({ value }) => (/^[\d.+-]+$/.test(`${value}`) ? `${value}` : toJson(value as Numeral)),
};

/** Ends with a newline. Text such as `no` is quoted, since many readers still follow YAML 1.1. */
export const toYaml = (value: Value): string =>
  stringify(value ?? null, { customTags: [NUMERAL], compat: 'yaml-1.1', lineWidth: 0, aliasDuplicateObjects: false });

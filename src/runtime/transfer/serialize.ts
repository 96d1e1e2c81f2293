import { RunError } from '../../values/errors.ts';
import { toJson } from '../../values/json.ts';
import { toText } from '../../values/text.ts';
import { isTable, type Value } from '../../values/value.ts';

/** Text goes out as it is, and a list or table in the format that the file's extension names. */
export async function serialize(content: Value, path: string): Promise<string> {
  if (!Array.isArray(content) && !isTable(content)) return toText(content, 'the content');
  if (/\.json$/i.test(path)) return `${toJson(content, 2)}\n`;
  if (/\.ya?ml$/i.test(path)) return (await import('../../values/yaml.ts')).toYaml(content);
  if (/\.toml$/i.test(path)) return (await import('./toml.ts')).toToml(content);
  throw new RunError(
    `the content is a ${isTable(content) ? 'table' : 'list'}, and the name ${path} does not say in what format to write it`,
    'end the name in .json, .yaml or .toml, or make the content text with toJson(), toYaml() or join()',
  );
}

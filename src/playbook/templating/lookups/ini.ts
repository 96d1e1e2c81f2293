import { decodeText } from '../../../files/decode.ts';
import { mistake } from '../../../jinja/errors.ts';
import { regexMatches, regexOf } from '../../../jinja/library/regex.ts';
import { str } from '../../../jinja/values/print.ts';
import { asText } from '../../../jinja/values/take.ts';
import type { JinjaValue } from '../../../jinja/values/value.ts';
import { readIniText } from '../../ini.ts';
import type { LookupContext, LookupOptions, PlayLookup } from './definition.ts';
import { isSet, pathOf } from './files.ts';
import { termWithSettings } from './words.ts';

const OPTIONS = ['file', 'section', 'type', 're', 'default', 'case_sensitive'];

function valuesOf(term: JinjaValue, options: LookupOptions, context: LookupContext): JinjaValue[] {
  const { subject: key, settings } = termWithSettings(asText(term), options, 'ini', OPTIONS);
  const file = str(settings.get('file') ?? 'ansible.ini');
  const { text } = decodeText(context.readFile(pathOf(file, 'files', context)));
  const [isProperties, keepsCase] = [settings.get('type') === 'properties', isSet(settings, 'case_sensitive', false)];
  const name = isProperties ? 'properties' : str(settings.get('section') ?? 'global');
  const sections =
    readIniText(isProperties ? `[${name}]\n${text}` : text, { keepsCase }) ?? mistake(`${file} is not INI`);
  const own = sections.get(name) ?? mistake(`${file} has no section ${name}`);
  const values = new Map([...(sections.get('DEFAULT') ?? []), ...own]);
  const isWanted = (each: string): boolean =>
    isSet(settings, 're', false)
      ? regexMatches(each, regexOf(key, 'y'))
      : each === (keepsCase ? key : key.toLowerCase());
  const found = [...values].filter(([each]) => isWanted(each)).map(([, value]) => value);
  if (found.some((value) => /%[^%]/.test(value.replaceAll('%%', ''))))
    mistake(`scc does not fill in the % of ${key} in ${file}`);
  if (found.length === 0 && !isSet(settings, 're', false)) return [settings.get('default') ?? ''];
  return found.map((value) => value.replaceAll('%%', '%'));
}

export const ini: PlayLookup = {
  options: OPTIONS,
  run: (terms, options, context) => terms.flatMap((term) => valuesOf(term, options, context)),
};

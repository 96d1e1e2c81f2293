import type { Input, InputShape } from '../../../../program/index.ts';
import { siteVariables } from '../../../../program/site.ts';
import type { Code } from '../expressions/code.ts';
import { defineInput } from '../inputs.ts';
import type { ScenarioPart } from '../scenario-part.ts';
import { quote } from '../words.ts';
import { slotWord } from './definitions.ts';

/** The groups and variables of `site`, as the records that templates/sh/inventory/received.awk describes. */
export function defineSiteContract(script: ScenarioPart): void {
  const { program } = script;
  script.define('site_contract', 'What the inventory must hold.', (code) => {
    if (program.server) code.line(`send_texts server ${quote(program.server.name)}`);
    for (const { name, min, max, variables, at } of program.site?.groups ?? []) {
      code.at = at;
      code.line(`send_texts group ${quote(name)} ${min} ${max ?? "''"}`);
      for (const input of variables) {
        const texts = textPaths(input, '').flatMap((path) => ['text', quote(path)]);
        code.line(`send_texts variable ${[...variableWords(input, code), ...texts].join(' ')}`);
      }
    }
  });
}

function variableWords(input: Input, code: Code): string[] {
  const { name, written, secret, secretInParts, optional, defaultSource = '' } = input;
  const checks = defineInput({ ...input, default: undefined }, code.script);
  const flags = [secret && !secretInParts, optional].map((isSet) => (isSet ? '1' : "''"));
  return [quote(name), quote(written), checks, ...flags, defaultSlot(input, code), quote(defaultSource)];
}

/** The parts of a value that are text, where `yes` stays that word. */
function textPaths({ type, items = { type: 'string' }, properties = {} }: InputShape, path: string): string[] {
  if (type === 'string' || type === 'path') return [path];
  if (type === 'list') return textPaths(items, `${path}*`);
  return Object.entries(properties).flatMap(([key, shape]) => textPaths(shape, `${path}/${key}`));
}

/** A default sees the site's variables that come before it. Any other name is the scenario's. */
function defaultSlot(input: Input, code: Code): string {
  if (!input.default) return "''";
  const declared = siteVariables(code.script.program);
  const before = new Set(declared.slice(0, declared.indexOf(input)).map(({ name }) => name));
  const notYetSeen = declared.map(({ name }) => name).filter((name) => name === input.name || !before.has(name));
  return slotWord({ name: input.name, value: input.default, at: input.at }, 'default_of', code, notYetSeen);
}

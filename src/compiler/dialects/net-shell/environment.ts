import { type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { AMBIENT } from '../../shell/lints/shell-variables.ts';
import { binary, conditional, variable } from '../kit/expr.ts';
import { isIdentifier } from '../kit/names.ts';
import { type Draft, template } from '../kit/native.ts';
import { placeholder } from '../kit/template.ts';
import type { NetShellConfig } from './config.ts';
import { type NetShellVariables, unfilled } from './variables.ts';

/** These variables as a script's environment, if the shell can spell their names. */
export const exported = (names: string[], variables: NetShellVariables): Map<string, Draft> =>
  new Map(
    names.filter(isIdentifier).map((name) => {
      variables.read.add(name);
      const value = variable(name);
      const isUncertain = variables.uncertain.has(name);
      return [
        name,
        template(isUncertain ? conditional(binary(value, '===', unfilled(name)), '', value) : placeholder(name)),
      ];
    }),
  );

/**
 * What a step adds to its script's environment. By the manual every script has all variables, so the file exports them.
 * The program gives them only to local scripts.
 */
export function environmentOf(
  script: ScalarNode,
  own: string[],
  isRemote: boolean,
  config: NetShellConfig,
): Map<string, Draft> {
  const { reading, variables, diagnostics } = config;
  const secret = [...variables.secret].filter((name) => readFromEnvironment(script, name).length > 0);
  const all = [...variables.names.filter((name) => !variables.secret.has(name)), ...secret, ...own];
  const expected = isRemote ? all.flatMap((name) => readFromEnvironment(script, name)) : [];
  for (const { name, at } of expected) {
    reading.warnIfUnclear('puts no variable into the environment of a remote script', at);
    if (reading.followsProgram)
      diagnostics.report(
        differs(`\`$${name}\` is empty, since a remote script gets no variables that way`, `write ${unfilled(name)}`),
        at,
      );
  }
  if (!reading.followsProgram) return exported([...secret, ...own], variables);
  // Said outright, since reading a variable of the scenario that the shell lacks is otherwise an error.
  return isRemote ? new Map(expected.map(({ name }) => [name, ''])) : exported(all, variables);
}

function readFromEnvironment(script: ScalarNode, name: string): { name: string; at: Span }[] {
  if (!isIdentifier(name) || AMBIENT.test(name)) return [];
  const read = new RegExp(`\\$\\{?${name}\\b`).exec(script.text);
  const isOwn = new RegExp(`\\b${name}=|\\b(?:for|read) [\\w -]*\\b${name}\\b`).test(script.text);
  return read && !isOwn ? [{ name, at: spanWithin(script, read.index, read[0].length) }] : [];
}

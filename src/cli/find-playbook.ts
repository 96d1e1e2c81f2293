import { lookUpScenario } from '../compiler/find-scenario.ts';
import { isPlaybook } from '../compiler/playbook/recognise.ts';
import type { Flag } from '../usage/flags.ts';
import { PLAYBOOK_FLAGS } from '../usage/playbook-flags.ts';

/** The playbook that a command line names, which must be known before its flags can be read. `others` are a scenario's. */
export function findPlaybook(argv: string[], others: Flag[]): string | undefined {
  const withValues = [...PLAYBOOK_FLAGS, ...others].filter(({ value }) => value);
  const takesValue = (word = ''): boolean =>
    withValues.some(({ name, alias, short }) =>
      [`--${name}`, `--${alias}`, `-${short}`].includes(word.replace(/^-\w+(\w)$/, '-$1')),
    );
  const name = argv.find((word, index) => !word.startsWith('-') && !takesValue(argv[index - 1]));
  const file = name === undefined ? undefined : lookUpScenario(name);
  const from = argv.flatMap(
    (word, index) => (word === '--from' ? argv[index + 1] : /^--from=(.*)/.exec(word)?.[1]) ?? [],
  );
  return file !== undefined && isPlaybook(file, from.at(-1)) ? file : undefined;
}

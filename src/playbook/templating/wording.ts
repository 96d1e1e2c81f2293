import type { JinjaError } from '../../jinja/errors.ts';
import { shortName } from '../../jinja/filters/index.ts';
import { PLAY_LIBRARY } from './library.ts';

/** What a fault of Jinja says in a playbook. Its own help is worded for a scenario. */
export function inPlaybookWords({ message, sentence, help, isMistake }: JinjaError): {
  sentence: string;
  help: string;
} {
  const [, filter] = (!isMistake && /^filter `([\w.]+)`$/.exec(message)) || [];
  if (filter && PLAY_LIBRARY.tests.has(shortName(filter)))
    return {
      sentence: `\`${filter}\` is a test, and Ansible itself has dropped tests that are written as filters`,
      help: `write \`is ${filter}\` in place of \`| ${filter}\``,
    };
  return { sentence, help: help.replace('in a command, and capture it', 'with `command`, and `register` it') };
}

import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { FaultList } from '../../files/documents/faults.ts';
import { DocumentFiles } from '../../files/documents/files.ts';
import { formatOf } from '../../files/documents/parse.ts';
import { UsageError } from '../../values/errors.ts';

export const PLAYBOOK_FORMAT = 'ansible';

const PREAMBLE = /^(?:(?:%.*|(?:---)?[ \t]*(?:#.*)?)\n)*(?:--- )?/;
const PLAY_KEY = /(?:^|[\s{,."'])(?:hosts|tasks|roles|import_playbook)["']?[ \t]*:/;

/** No other format is a list. It goes by the text, so that a playbook with a fault in its YAML is still taken for one. */
export function isPlaybook(path: string, from: string | undefined): boolean {
  if (from !== undefined) return from === PLAYBOOK_FORMAT;
  // A pipe can be read only once.
  if (!isFile(path)) return false;
  const text = new DocumentFiles('/', '/', new FaultList()).read(path)?.text ?? '';
  return formatOf(path, text) === 'yaml' && /^\s*(?:-\s|\[)/.test(text.replace(PREAMBLE, '')) && PLAY_KEY.test(text);
}

/** For a command that works on a scenario's own document. */
export function refusePlaybook(path: string, from: string | undefined, why: string, help: string): void {
  if (isPlaybook(path, from)) throw new UsageError(`${basename(path)} is an Ansible playbook, ${why}`, help);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

import type { Program } from '../../program/index.ts';
import { nameOfRecords } from '../../program/product.ts';
import { traitsOf } from '../../program/traits.ts';
import { stepsIn } from '../../program/walk.ts';
import { HostError, RunError } from '../../values/errors.ts';
import type { Run } from '../engine/frame.ts';
import type { RunHost } from '../engine/host.ts';
import { ask, type RecordPart } from './requests.ts';

export const HOSTS_AT_ONCE = 32;

/** What all the accounts of one host have recorded. */
export interface HostRecords {
  login: RecordPart;
  text: string;
  /** The accounts that answered; undefined is the login user. */
  accounts: (string | undefined)[];
  /** For the requests that read the lists. */
  values: { other_hosts: string };
}

/** For the requests that are about no one run. */
export const loginPart = ({ machine }: RunHost, { program, signal }: Run): RecordPart => ({
  machine,
  scenario: nameOfRecords(program),
  run: '',
  signal,
});

/** Another login user's run can be found only among root's records. */
export const suspectsOf = ({ entries }: Program): string[] =>
  stepsIn(...entries).some(({ body }) => traitsOf(body).sudo === true) ? ['root'] : [];

/** Asks the login user, then `suspects`, and then every account that a record names. */
export async function gatherLists(login: RecordPart, suspects: string[], run: Run): Promise<HostRecords> {
  const { name } = login.machine.target;
  let text = await ask(login, 'list');
  const accounts: HostRecords['accounts'] = [undefined];
  const asked = new Set([/^list (\S+)/.exec(text)?.[1]]);
  for (;;) {
    const named = [...text.matchAll(/^account (\S+)$/gm)].map(([, account]) => account);
    const account = [...suspects, ...named].find((each) => !asked.has(each));
    if (account === undefined) break;
    asked.add(account);
    try {
      text += await ask({ ...login, account }, 'list');
      accounts.push(account);
    } catch (error) {
      if (!(error instanceof RunError) || error instanceof HostError) throw error;
      run.log('warn', `the records of ${account} on ${name} cannot be read: ${error.message}`);
    }
  }
  const hosts = [...run.inventory.named, ...(run.inventory.server ? [run.inventory.server] : [])];
  const others = hosts.map((host) => host.name).filter((other) => other !== name);
  return { login, text, accounts, values: { other_hosts: others.join('\n') } };
}

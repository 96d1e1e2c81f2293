// What a host knows of a user or a group.
import type { ModuleHost } from '../definition.ts';
import { askSystem, linesOf } from './look.ts';

export interface HostAccount {
  uid: number;
  gid: number;
  comment: string;
  home: string;
  shell: string;
  /** The field of /etc/shadow, which only root can read. */
  password: string;
  /** Those that have it as a member. */
  groups: { name: string; gid: string }[];
}

export interface AccountLook {
  account: HostAccount | undefined;
  /** There is a group of the account's name. */
  hasNamesake: boolean;
  /** The group that `useradd` gives an account which gets none of its own. */
  commonGroup: string;
}

export async function lookAtAccount(host: ModuleHost, name: string): Promise<AccountLook> {
  const [entry, shadow = '', namesake, commonGroup = '', ...memberships] = linesOf(
    await askSystem(host, 'account', name),
  );
  const [, , uid, gid, comment = '', home = '', shell = ''] = entry?.split(':') ?? [];
  const groups = memberships.map((line) => line.split(':')).map(([name = '', gid = '']) => ({ name, gid }));
  const account = {
    uid: Number(uid),
    gid: Number(gid),
    comment,
    home,
    shell,
    password: shadow.split(':')[1] ?? '',
    groups,
  };
  return { account: entry ? account : undefined, hasNamesake: Boolean(namesake), commonGroup };
}

export async function numberOfGroup(host: ModuleHost, name: string): Promise<number | undefined> {
  const [, , gid] = (await askSystem(host, 'entry', name, 'group')).split(':');
  return gid === undefined ? undefined : Number(gid);
}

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

export async function lookAtAccount(host: ModuleHost, name: string): Promise<HostAccount | undefined> {
  const [entry, shadow = '', ...memberships] = linesOf(await askSystem(host, 'account', name));
  if (!entry) return undefined;
  const [, , uid, gid, comment = '', home = '', shell = ''] = entry.split(':');
  const groups = memberships.map((line) => line.split(':')).map(([name = '', gid = '']) => ({ name, gid }));
  return {
    uid: Number(uid),
    gid: Number(gid),
    comment,
    home,
    shell,
    password: shadow.split(':')[1] ?? '',
    groups,
  };
}

export async function numberOfGroup(host: ModuleHost, name: string): Promise<number | undefined> {
  const [, , gid] = (await askSystem(host, 'entry', name, 'group')).split(':');
  return gid === undefined ? undefined : Number(gid);
}

import { float } from '../../../../values/python/types.ts';
import type { Table } from '../../../../values/value.ts';

const KINDS = {
  4096: 'pipe',
  8192: 'character device',
  16384: 'directory',
  24576: 'block device',
  32768: 'file',
  40960: 'link',
  49152: 'socket',
} as const;

export interface PathStatus {
  kind: (typeof KINDS)[keyof typeof KINDS];
  mode: number;
  uid: number;
  gid: number;
  /** Absent for a number that has no name. */
  user?: string;
  group?: string;
  size: number;
  inode: number;
  device: number;
  links: number;
  blocks: number;
  blockSize: number;
  /** In seconds since 1970. */
  atime: number;
  mtime: number;
  ctime: number;
}

/** How many fields, with bars between them, status.sh asks for. */
export const STATUS_FIELDS = 14;

export function statusIn(line: string): PathStatus {
  const [bits = '', uid, gid, user, group, size, inode, device, links, blocks, blockSize, ...times] = line.split('|');
  const raw = Number.parseInt(bits, 16);
  const [atime = 0, mtime = 0, ctime = 0] = times.map(secondsIn);
  return {
    kind: KINDS[(raw & 0xf000) as keyof typeof KINDS],
    mode: raw & 0o7777,
    uid: Number(uid),
    gid: Number(gid),
    user: nameIn(user),
    group: nameIn(group),
    size: Number(size),
    inode: Number(inode),
    device: Number(device),
    links: Number(links),
    blocks: Number(blocks),
    blockSize: Number(blockSize),
    atime,
    mtime,
    ctime,
  };
}

const nameIn = (text = ''): string | undefined => (/^(UNKNOWN|\(?\d+\)?)$/.test(text) ? undefined : text);

/** The whole seconds, and then perhaps a date, which has their fraction. */
const secondsIn = (text: string): number => Number.parseInt(text, 10) + Number(/\.\d+/.exec(text)?.[0] ?? 0);

export const octalMode = (mode: number): string => mode.toString(8).padStart(4, '0');

/** A mode as results have it, which gives 04755 its zero too. */
export const shownMode = (mode: number): string => `0${mode.toString(8).padStart(3, '0')}`;

const PERMISSIONS = ['rusr', 'wusr', 'xusr', 'rgrp', 'wgrp', 'xgrp', 'roth', 'woth', 'xoth'];

/** What `stat` and `find` both tell of a path. */
export function statusFields(status: PathStatus): Table {
  const { kind, mode } = status;
  return {
    mode: octalMode(mode),
    isdir: kind === 'directory',
    ischr: kind === 'character device',
    isblk: kind === 'block device',
    isreg: kind === 'file',
    isfifo: kind === 'pipe',
    islnk: kind === 'link',
    issock: kind === 'socket',
    uid: status.uid,
    gid: status.gid,
    size: status.size,
    inode: status.inode,
    dev: status.device,
    nlink: status.links,
    atime: float(status.atime),
    mtime: float(status.mtime),
    ctime: float(status.ctime),
    ...Object.fromEntries(PERMISSIONS.map((name, index) => [name, Boolean(mode & (0o400 >> index))])),
    isuid: Boolean(mode & 0o4000),
    isgid: Boolean(mode & 0o2000),
  };
}

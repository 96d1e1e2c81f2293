// The facts of the kernel, the account and the clock.
import type { Table } from '../../values/value.ts';
import { type FactCollector, type HostPieces, namesIn } from './pieces.ts';

function readPlatform(pieces: HostPieces): Table {
  const [nodename, machine, bits] = [pieces.text('uname -n'), pieces.text('uname -m'), pieces.text('bits')];
  const isIntel = /^(?:x86_64|i[3-6]86)$/.test(machine);
  return {
    system: pieces.text('uname -s'),
    kernel: pieces.text('uname -r'),
    kernel_version: pieces.text('uname -v'),
    machine,
    architecture: machine.replace(/^i[3-6]86$/, 'i386'),
    userspace_bits: bits || undefined,
    userspace_architecture: isIntel ? { 64: 'x86_64', 32: 'i386' }[bits] : undefined,
    nodename,
    hostname: nodename.split('.')[0],
    machine_id: pieces.text('/var/lib/dbus/machine-id') || pieces.text('/etc/machine-id') || undefined,
  };
}

/** The first of its address's names that has a dot. */
function readFullName(pieces: HostPieces): Table {
  const [, ...names] = pieces.rows('own names')[0] ?? [];
  const fqdn = names.find((name) => name.includes('.')) ?? names[0] ?? pieces.text('uname -n');
  return { fqdn, domain: fqdn.split('.').slice(1).join('.') };
}

function readUser(pieces: HostPieces): Table {
  const [uid, gid] = [Number(pieces.text('uid')), Number(pieces.text('gid'))];
  const [, , , ownGroup, gecos, home, shell] = pieces.text('account').split(':');
  return {
    ...{ user_id: pieces.text('user'), user_uid: uid, user_gid: Number(ownGroup ?? gid) },
    ...{ user_gecos: gecos, user_dir: home, user_shell: shell },
    ...{ real_user_id: uid, effective_user_id: uid, real_group_id: gid, effective_group_id: gid },
  };
}

function readTime(pieces: HostPieces): Table {
  const [year, month, day, hour, minute, second, epoch, tz, offset, weekday, weekdayNumber, week, nanoseconds = ''] =
    pieces.rows('time')[0] ?? [];
  // Not every `date` has %N.
  const microseconds = /^\d{6}/.exec(nanoseconds)?.[0] ?? '000000';
  const utc = new Date(Number(epoch) * 1000).toISOString().slice(0, 19);
  const basic = `${year}${month}${day}T${hour}${minute}${second}`;
  const [summer] = pieces.rows('zones').sort(([a], [b]) => Number(b) - Number(a));
  return {
    date_time: {
      ...{ year, month, weekday, weekday_number: weekdayNumber, weeknumber: week, day, hour, minute, second },
      ...{ epoch, epoch_int: epoch, date: `${year}-${month}-${day}`, time: `${hour}:${minute}:${second}` },
      ...{ iso8601_micro: `${utc}.${microseconds}Z`, iso8601: `${utc}Z` },
      ...{ iso8601_basic: basic + microseconds, iso8601_basic_short: basic },
      ...{ tz, tz_dst: summer?.[1] ?? tz, tz_offset: offset },
    },
  };
}

function readEnvironment(pieces: HostPieces): Table {
  const entries = pieces.text('env').split(pieces.marker).filter(Boolean);
  return { env: Object.fromEntries(entries.map((entry) => entry.split(/=(.*)/s, 2))) };
}

function readPython(pieces: HostPieces): Table {
  const [row] = pieces.rows('python');
  if (!row) return {};
  const [major, minor, micro, , serial] = row.map(Number);
  const [releaselevel, executable] = [row[3], row[5]];
  return {
    python_version: `${major}.${minor}.${micro}`,
    python: {
      version: { major, minor, micro, releaselevel, serial },
      version_info: [major, minor, micro, releaselevel, serial],
      ...{ executable, has_sslcontext: true, type: 'cpython' },
    },
  };
}

export const SYSTEM_FACTS: FactCollector[] = [
  {
    subset: 'platform',
    topic: 'platform',
    facts: namesIn(`system kernel kernel_version machine architecture userspace_bits userspace_architecture nodename
      hostname machine_id`),
    read: readPlatform,
  },
  { subset: 'platform', topic: 'fqdn', facts: ['fqdn', 'domain'], read: readFullName },
  {
    subset: 'user',
    topic: 'user',
    facts: namesIn(`user_id user_uid user_gid user_gecos user_dir user_shell real_user_id effective_user_id
      real_group_id effective_group_id`),
    read: readUser,
  },
  { subset: 'date_time', topic: 'time', facts: ['date_time'], read: readTime },
  { subset: 'env', topic: 'env', facts: ['env'], read: readEnvironment },
  { subset: 'python', topic: 'python', facts: ['python', 'python_version'], read: readPython },
];

import { float } from '../../values/python/types.ts';
import type { Table } from '../../values/value.ts';
import { type FactCollector, type HostPieces, namesIn } from './pieces.ts';

function readProcessors(pieces: HostPieces): Table {
  const said = pieces.pairs('/proc/cpuinfo');
  const all = (key: string): string[] => said.filter(([each]) => each === key).map(([, value]) => value);
  // A kernel that tells of no sockets counts each processor as one.
  const count = new Set(all('physical id')).size || all('processor').length;
  const cores = Number(all('cpu cores')[0] ?? 1);
  const threads = Math.floor(Number(all('siblings')[0] ?? cores) / cores);
  return {
    processor: said.filter(([key]) => ['processor', 'vendor_id', 'model name'].includes(key)).map(([, value]) => value),
    processor_count: count,
    processor_cores: cores,
    processor_threads_per_core: threads,
    processor_vcpus: count * cores * threads,
    processor_nproc: Number(pieces.text('nproc')) || all('processor').length,
  };
}

function readMemory(pieces: HostPieces): Table {
  const said = new Map(pieces.pairs('/proc/meminfo'));
  const size = (key: string): number => Math.floor(Number.parseInt(said.get(key) ?? '0', 10) / 1024);
  const [total, free, swap, swapFree] = [size('MemTotal'), size('MemFree'), size('SwapTotal'), size('SwapFree')];
  const freeable = free + size('Cached') + size('Buffers');
  return {
    ...{ memtotal_mb: total, memfree_mb: free, swaptotal_mb: swap, swapfree_mb: swapFree },
    memory_mb: {
      real: { total, used: total - free, free },
      nocache: { free: freeable, used: total - freeable },
      swap: { total: swap, free: swapFree, used: swap - swapFree, cached: size('SwapCached') },
    },
  };
}

function readHardware(pieces: HostPieces): Table {
  if (!pieces.has('/proc/meminfo')) return {};
  const [one, five, fifteen] = (pieces.rows('/proc/loadavg')[0] ?? []).slice(0, 3).map((load) => float(Number(load)));
  return {
    ...readProcessors(pieces),
    ...readMemory(pieces),
    uptime_seconds: Number.parseInt(pieces.text('/proc/uptime'), 10),
    loadavg: { '1m': one, '5m': five, '15m': fifteen },
  };
}

export const FIRMWARE_FOLDER = '/sys/devices/virtual/dmi/id';

const FIRMWARE = namesIn(`bios_date bios_vendor bios_version board_asset_tag board_name board_serial board_vendor
  board_version chassis_asset_tag chassis_serial chassis_vendor chassis_version product_name product_serial product_uuid
  product_version system_vendor`);

const readFirmware = (pieces: HostPieces): Table =>
  Object.fromEntries(
    FIRMWARE.map((name) => [name, pieces.text(`${FIRMWARE_FOLDER}/${name.replace('system_', 'sys_')}`) || 'NA']),
  );

/** The kernel writes a space in octal. */
const unescaped = (text: string): string =>
  text.replace(/\\([0-7]{3})/g, (_, digits: string) => String.fromCharCode(Number.parseInt(digits, 8)));

function sizesOf(row: string[] | undefined): Table {
  if (!row) return {};
  const [blockSize = 0, blocks = 0, freeBlocks = 0, inodes = 0, freeInodes = 0] = row.map(Number);
  return {
    ...{ size_total: blockSize * blocks, size_available: blockSize * freeBlocks },
    ...{ block_size: blockSize, block_total: blocks, block_available: freeBlocks, block_used: blocks - freeBlocks },
    ...{ inode_total: inodes, inode_available: freeInodes, inode_used: inodes - freeInodes },
  };
}

function readMounts(pieces: HostPieces): Table {
  if (!pieces.has('/proc/self/mounts')) return {};
  const uuids = new Map(pieces.rows('uuids').map(([device, uuid]) => [device, uuid]));
  const bound = pieces.rows('/proc/self/mountinfo').flatMap(([, , , root, path]) => (root === '/' ? [] : path));
  const mounts = pieces
    .rows('/proc/self/mounts')
    .filter(([device = '', , type]) => /^\/|:\//.test(device) && type !== 'none')
    .map(([device = '', path = '', fstype, options]) => ({
      mount: unescaped(path),
      device: unescaped(device),
      fstype,
      options: bound.includes(path) ? `${options},bind` : options,
      ...sizesOf(pieces.rows(`size ${path}`)[0]),
      uuid: uuids.get(device) ?? 'N/A',
    }));
  // Of several on one path, the last hides the others.
  return { mounts: [...new Map(mounts.map((each) => [each.mount, each])).values()] };
}

export const HARDWARE_FACTS: FactCollector[] = [
  {
    subset: 'hardware',
    isExtra: true,
    topic: 'hardware',
    facts: namesIn(`processor processor_count processor_cores processor_threads_per_core processor_vcpus processor_nproc
      memtotal_mb memfree_mb swaptotal_mb swapfree_mb memory_mb uptime_seconds loadavg`),
    read: readHardware,
  },
  { subset: 'hardware', isExtra: true, topic: 'firmware', facts: FIRMWARE, read: readFirmware },
  { subset: 'hardware', isExtra: true, topic: 'mounts', facts: ['mounts'], read: readMounts },
];

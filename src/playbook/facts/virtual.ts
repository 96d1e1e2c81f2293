import type { Table } from '../../values/value.ts';
import { FIRMWARE_FOLDER } from './hardware.ts';
import { type FactCollector, type HostPieces, namesIn } from './pieces.ts';

/** What the firmware calls the machine, or its maker. */
const HYPERVISORS: [RegExp, string][] = [
  [/^(?:OpenStack|Nova)/m, 'openstack'],
  [/^oVirt/m, 'oVirt'],
  [/^RHEV/m, 'RHEV'],
  [/^VMware/m, 'VMware'],
  [/^Xen$/m, 'xen'],
  [/^innotek/m, 'virtualbox'],
  [/^(?:KVM|Bochs|AHV|QEMU|Amazon EC2|DigitalOcean|Google|Hetzner|Scaleway|Nutanix)/m, 'kvm'],
  [/^Microsoft Corporation/m, 'VirtualPC'],
  [/^Parallels/m, 'parallels'],
];

function containersOf(pieces: HostPieces): string[] {
  const [groups, named] = [pieces.text('/proc/1/cgroup'), pieces.text('container')];
  const signs: [boolean, string][] = [
    [/\/docker(?:\/|-[\da-f]+\.scope)/.test(groups), 'docker'],
    [/\/lxc\/|\/machine\.slice\/machine-lxc/.test(groups), 'lxc'],
    [named !== '', /^(?:lxc|podman)/.exec(named)?.[0] ?? 'container'],
    [pieces.isPresent('/.dockerenv'), 'docker'],
    [pieces.isPresent('/proc/vz') && !pieces.isPresent('/proc/bc'), 'openvz'],
    [pieces.text('/run/systemd/container') !== '', pieces.text('/run/systemd/container')],
  ];
  const found = signs.flatMap(([isSeen, name]) => (isSeen ? name : []));
  return found.length > 0 ? [...found, 'container'] : [];
}

function readVirtual(pieces: HostPieces): Table {
  if (!pieces.has('/proc/cpuinfo')) return {};
  const firmware = ['product_name', 'sys_vendor', 'bios_vendor'].map((name) =>
    pieces.text(`${FIRMWARE_FOLDER}/${name}`),
  );
  const controlsXen = pieces.text('/proc/xen/capabilities').includes('control_d');
  const guest = [
    ...containersOf(pieces),
    ...HYPERVISORS.filter(([sign]) => sign.test(firmware.join('\n'))).map(([, name]) => name),
    ...(pieces.isPresent('/proc/xen') && !controlsXen ? ['xen'] : []),
    ...(/^model name.*(?:QEMU Virtual CPU|Common KVM)/m.test(pieces.text('/proc/cpuinfo')) ? ['kvm'] : []),
  ];
  const modules = pieces.rows('/proc/modules').map(([name]) => name);
  const host = [
    ...(controlsXen ? ['xen'] : []),
    ...(modules.includes('kvm') || pieces.isPresent('/dev/kvm') ? ['kvm'] : []),
    ...(modules.includes('vboxdrv') ? ['virtualbox'] : []),
  ];
  return {
    virtualization_type: guest[0] ?? host[0] ?? 'NA',
    virtualization_role: guest.length > 0 ? 'guest' : host.length > 0 ? 'host' : 'NA',
    virtualization_tech_guest: [...new Set(guest)],
    virtualization_tech_host: host,
  };
}

/** Only root can look at the first process's root. For others, a root that is no file system's top is the sign. */
function isChroot(pieces: HostPieces): boolean {
  const [own = '', first] = pieces.lines('roots');
  return first === undefined ? !/ (?:2|128|256)$/.test(own) : own !== first;
}

export const VIRTUAL_FACTS: FactCollector[] = [
  {
    subset: 'virtual',
    isExtra: true,
    topic: 'virtual',
    facts: namesIn('virtualization_type virtualization_role virtualization_tech_guest virtualization_tech_host'),
    read: readVirtual,
  },
  {
    subset: 'chroot',
    isExtra: true,
    topic: 'virtual',
    facts: ['is_chroot'],
    read: (pieces) => ({ is_chroot: isChroot(pieces) }),
  },
];

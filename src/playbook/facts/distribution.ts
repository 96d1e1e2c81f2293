import type { Table } from '../../values/value.ts';
import { type FactCollector, type HostPieces, namesIn } from './pieces.ts';

/** By the `ID` of os-release: Ansible's name for it, and its family. Any other is its own family. */
const SYSTEMS: Record<string, [name: string, family: string]> = {
  debian: ['Debian', 'Debian'],
  raspbian: ['Debian', 'Debian'],
  ubuntu: ['Ubuntu', 'Debian'],
  linuxmint: ['Linux Mint', 'Debian'],
  pop: ['Pop!_OS', 'Debian'],
  kali: ['Kali', 'Debian'],
  devuan: ['Devuan', 'Debian'],
  rhel: ['RedHat', 'RedHat'],
  centos: ['CentOS', 'RedHat'],
  fedora: ['Fedora', 'RedHat'],
  rocky: ['Rocky', 'RedHat'],
  almalinux: ['AlmaLinux', 'RedHat'],
  ol: ['OracleLinux', 'RedHat'],
  amzn: ['Amazon', 'RedHat'],
  sles: ['SLES', 'Suse'],
  'opensuse-leap': ['openSUSE Leap', 'Suse'],
  'opensuse-tumbleweed': ['openSUSE Tumbleweed', 'Suse'],
  arch: ['Archlinux', 'Archlinux'],
  manjaro: ['Manjaro', 'Archlinux'],
};

const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Ansible has Debian's minor version in `distribution_version` only on a host with this package of Python's. */
const PYTHON_DISTRO = '/usr/lib/python3/dist-packages/distro/distro.py';

const debianVersionIn = (pieces: HostPieces): string | undefined =>
  /^\d+\.\d+$/.exec(pieces.text('/etc/debian_version'))?.[0];

/** Debian and CentOS keep their minor version out of os-release. */
function versionOf(id: string, release: Map<string, string>, pieces: HostPieces): string {
  const fuller = {
    debian: pieces.isPresent(PYTHON_DISTRO) ? debianVersionIn(pieces) : undefined,
    centos: /\d+\.\d+/.exec(pieces.text('/etc/redhat-release'))?.[0],
  }[id];
  return fuller ?? release.get('VERSION_ID') ?? 'NA';
}

function codenameOf(family: string, version: string, release: Map<string, string>): string {
  if (release.get('NAME') === 'CentOS Stream') return 'Stream';
  if (family === 'Suse') return version.split('.')[1] ?? '0';
  return release.get('VERSION_CODENAME') ?? /\((.*)\)/.exec(release.get('VERSION') ?? '')?.[1] ?? 'NA';
}

function factsOf(name: string, family: string, version: string, codename: string): Table {
  const [major] = version.split(/[.-]/);
  return {
    distribution: name,
    distribution_version: version,
    distribution_major_version: major,
    distribution_release: codename,
    os_family: family,
  };
}

function readDistribution(pieces: HostPieces): Table {
  const [system, kernel] = [pieces.text('uname -s'), pieces.text('uname -r')];
  if (system === 'Darwin') return factsOf('MacOSX', system, pieces.text('macos'), kernel);
  if (system !== 'Linux') return factsOf(system, system, kernel.replace(/-.*/, ''), kernel);
  const release = new Map(pieces.pairs(pieces.has('/etc/os-release') ? '/etc/os-release' : '/usr/lib/os-release'));
  const id = release.get('ID') ?? 'OtherLinux';
  const [name = capitalized(id), family = name] = Object.hasOwn(SYSTEMS, id) ? (SYSTEMS[id] ?? []) : [];
  const version = versionOf(id, release, pieces);
  const file = { Debian: '/etc/os-release', RedHat: '/etc/redhat-release' }[family];
  return {
    ...factsOf(name, family, version, codenameOf(family, version, release)),
    distribution_minor_version: name === 'Debian' ? debianVersionIn(pieces)?.split('.')[1] : undefined,
    ...(file && { distribution_file_path: file, distribution_file_variety: family, distribution_file_parsed: true }),
  };
}

function readLsb(pieces: HostPieces): Table {
  const said = new Map([...pieces.pairs('/etc/lsb-release'), ...pieces.pairs('lsb')]);
  const either = (ofProgram: string, ofFile: string): string | undefined => said.get(ofProgram) ?? said.get(ofFile);
  const release = either('Release', 'DISTRIB_RELEASE');
  return {
    lsb: {
      id: either('Distributor ID', 'DISTRIB_ID'),
      description: either('Description', 'DISTRIB_DESCRIPTION'),
      release,
      codename: either('Codename', 'DISTRIB_CODENAME'),
      major_release: release?.split('.')[0],
    },
  };
}

/** The first that is there. */
const PACKAGE_MANAGERS = [
  ['/usr/bin/apt-get', 'apt'],
  ['/usr/bin/zypper', 'zypper'],
  ['/usr/bin/dnf', 'dnf'],
  ['/usr/bin/yum', 'yum'],
  ['/usr/bin/pacman', 'pacman'],
  ['/sbin/apk', 'apk'],
  ['/usr/bin/emerge', 'portage'],
  ['/usr/sbin/pkg', 'pkgng'],
] as const;

const INIT_NAMES: Record<string, string> = { 'runit-init': 'runit', 'openrc-init': 'openrc', procd: 'openwrt_init' };

/** The name of the first process, unless that is only `init` or a shell. */
function serviceManagerOf(pieces: HostPieces): string {
  const first = pieces.text('/proc/1/comm');
  if (first && first !== 'init' && !first.endsWith('sh')) return INIT_NAMES[first] ?? first;
  const hasSystemctl = pieces.isPresent('/usr/bin/systemctl') || pieces.isPresent('/bin/systemctl');
  if (hasSystemctl && pieces.isPresent('/run/systemd/system')) return 'systemd';
  if (pieces.isPresent('/sbin/openrc')) return 'openrc';
  if (hasSystemctl && pieces.text('init').endsWith('systemd')) return 'systemd';
  return pieces.isPresent('/etc/init.d') ? 'sysvinit' : 'service';
}

export const DISTRIBUTION_FACTS: FactCollector[] = [
  {
    subset: 'distribution',
    topic: 'distribution',
    facts: namesIn(`distribution distribution_version distribution_major_version distribution_minor_version
      distribution_release os_family distribution_file_path distribution_file_variety distribution_file_parsed`),
    read: readDistribution,
  },
  { subset: 'lsb', topic: 'lsb', facts: ['lsb'], read: readLsb },
  {
    subset: 'pkg_mgr',
    topic: 'managers',
    facts: ['pkg_mgr'],
    read: (pieces) => ({ pkg_mgr: PACKAGE_MANAGERS.find(([path]) => pieces.isPresent(path))?.[1] ?? 'unknown' }),
  },
  {
    subset: 'service_mgr',
    topic: 'managers',
    facts: ['service_mgr'],
    read: (pieces) => ({ service_mgr: serviceManagerOf(pieces) }),
  },
];

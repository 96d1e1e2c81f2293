// The facts that are read from the host's settings.
import { RunError } from '../../values/errors.ts';
import { parseJson } from '../../values/json.ts';
import type { Table, Value } from '../../values/value.ts';
import { readIniText } from '../ini.ts';
import type { FactCollector, HostPieces } from './pieces.ts';

/** `name=value` gives the value, and a name alone gives true. */
function settingOf(word: string, separator: string): [string, string | true] {
  const at = word.indexOf(separator);
  return at < 0 ? [word, true] : [word.slice(0, at), word.slice(at + 1)];
}

function readResolver(pieces: HostPieces): Table {
  const rows = pieces.rows('/etc/resolv.conf');
  const after = (keyword: string): string[][] => rows.filter(([first]) => first === keyword).map((row) => row.slice(1));
  const [servers, options] = [after('nameserver').flat(), after('options').at(-1)];
  return {
    dns: {
      domain: after('domain').at(-1)?.[0],
      search: after('search').at(-1),
      nameservers: servers.length > 0 ? servers : undefined,
      sortlist: after('sortlist').at(-1),
      options: options && Object.fromEntries(options.map((option) => settingOf(option, ':'))),
    },
  };
}

function readCommandLine(pieces: HostPieces): Table {
  const words = pieces.text('/proc/cmdline').match(/(?:"[^"]*"|\S)+/g) ?? [];
  const settings = words.map((word) => settingOf(word.replace(/(?<!=)"(.*)"/, '$1'), '='));
  const allOf = (name: string): Value => {
    const values = settings.filter(([each]) => each === name).map(([, value]) => value);
    return values.length > 1 ? values : values[0];
  };
  if (settings.length === 0) return {};
  return {
    cmdline: Object.fromEntries(settings),
    proc_cmdline: Object.fromEntries(settings.map(([name]) => [name, allOf(name)])),
  };
}

function readSelinux(pieces: HostPieces): Table {
  const settings = new Map(pieces.pairs('/etc/selinux/config'));
  const enabled = {
    status: 'enabled',
    policyvers: Number(pieces.text('/sys/fs/selinux/policyvers')),
    config_mode: settings.get('SELINUX') ?? 'unknown',
    mode: pieces.text('/sys/fs/selinux/enforce') === '1' ? 'enforcing' : 'permissive',
    type: settings.get('SELINUXTYPE') ?? 'unknown',
  };
  const selinux = pieces.has('/sys/fs/selinux/enforce') ? enabled : { status: 'disabled' };
  return { selinux, selinux_python_present: true };
}

const KEY_KINDS = ['dsa', 'rsa', 'ecdsa', 'ed25519'];

function readHostKeys(pieces: HostPieces): Table {
  return Object.fromEntries(
    KEY_KINDS.flatMap((kind) => {
      const [type, key] = pieces.rows(`/etc/ssh/ssh_host_${kind}_key.pub`)[0] ?? [];
      return [
        [`ssh_host_key_${kind}_public`, key],
        [`ssh_host_key_${kind}_public_keytype`, type],
      ];
    }),
  );
}

/** JSON, or else INI. */
function localFactOf(file: string, pieces: HostPieces): Value {
  if (pieces.has(`failed ${file}`)) return `the script ${file} has failed`;
  const text = pieces.text(`fact ${file}`);
  try {
    return parseJson(text);
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
  }
  const sections = readIniText(text);
  if (!sections) return `${file} is neither JSON nor INI`;
  return Object.fromEntries([...sections].map(([name, values]) => [name, Object.fromEntries(values)]));
}

function readLocal(pieces: HostPieces): Table {
  const files = pieces.names.flatMap((name) => /^fact (.*)$/.exec(name)?.[1] ?? []);
  return { local: Object.fromEntries(files.map((file) => [file.replace(/\.fact$/, ''), localFactOf(file, pieces)])) };
}

const enabledIf = (isOn: boolean): Table => ({ status: isOn ? 'enabled' : 'disabled' });

export const SETTINGS_FACTS: FactCollector[] = [
  { subset: 'dns', topic: 'settings', facts: ['dns'], read: readResolver },
  { subset: 'cmdline', topic: 'settings', facts: ['cmdline', 'proc_cmdline'], read: readCommandLine },
  { subset: 'selinux', topic: 'settings', facts: ['selinux', 'selinux_python_present'], read: readSelinux },
  {
    subset: 'apparmor',
    topic: 'settings',
    facts: ['apparmor'],
    read: (pieces) => ({ apparmor: enabledIf(pieces.isPresent('/sys/kernel/security/apparmor')) }),
  },
  {
    subset: 'fips',
    topic: 'settings',
    facts: ['fips'],
    read: (pieces) => ({ fips: pieces.text('/proc/sys/crypto/fips_enabled') === '1' }),
  },
  {
    subset: 'ssh_pub_keys',
    topic: 'settings',
    facts: KEY_KINDS.flatMap((kind) => [`ssh_host_key_${kind}_public`, `ssh_host_key_${kind}_public_keytype`]),
    read: readHostKeys,
  },
  { subset: 'local', topic: 'local', facts: ['local'], read: readLocal },
];

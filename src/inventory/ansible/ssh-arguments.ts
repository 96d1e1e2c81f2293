import { splitWords } from './words.ts';

export interface SshArguments {
  /** In order, by their ssh_config names. `-F` keeps its own. */
  options: [name: string, value: string][];
  ignored: string[];
}

const FLAGS: Record<string, string> = {
  B: 'BindInterface',
  b: 'BindAddress',
  c: 'Ciphers',
  I: 'PKCS11Provider',
  i: 'IdentityFile',
  J: 'ProxyJump',
  l: 'User',
  m: 'MACs',
  P: 'Tag',
  p: 'Port',
};
const SWITCHES: Record<string, [string, string]> = {
  4: ['AddressFamily', 'inet'],
  6: ['AddressFamily', 'inet6'],
  A: ['ForwardAgent', 'yes'],
  a: ['ForwardAgent', 'no'],
  K: ['GSSAPIDelegateCredentials', 'yes'],
  k: ['GSSAPIDelegateCredentials', 'no'],
};
/** What scc does in its own way, or what changes nothing that a step can see. */
const NEEDLESS = /^(?:control(?:master|path|persist)|serveralive\w+|compression|loglevel|-[CqS])$/i;
/** What scc never does: trust a host unchecked, forward ports or X11, or run other commands. */
const SET_ASIDE =
  /^(?:stricthostkeychecking=(?:no|off|false)|(?:user|global)knownhostsfile=(?:\/dev\/null|none)|(?:(?:local|remote|dynamic)forward|forwardx11\w*|(?:local|remote)command|requesttty|batchmode|checkhostip)=.*|(?:-[^F]|)=.*)$/i;

/** What `ansible_ssh_common_args` and its like ask for. Nothing if a quote is open. */
export function readSshArguments(text: string): SshArguments | undefined {
  const options = optionsIn(text)?.filter(([name]) => !NEEDLESS.test(name));
  const isSetAside = ([name, value]: [string, string]): boolean => SET_ASIDE.test(`${name}=${unquoted(value)}`);
  return (
    options && {
      options: options.filter((option) => !isSetAside(option)),
      ignored: options.filter(isSetAside).map(([name]) => name),
    }
  );
}

export const unquoted = (value: string): string => value.replace(/^"([^"]*)"$/, '$1');

/** Options by their ssh_config names where they have one; a word that is no option has an empty name. */
function optionsIn(text: string): [string, string][] | undefined {
  const words = splitWords(text)
    ?.map((word) => word.text)
    .reverse();
  if (!words) return undefined;
  const options: [string, string][] = [];
  for (let word = words.pop(); word !== undefined; word = words.pop()) {
    const [, switches, flag, attached] = /^-([46AaCfGgKkMNnqsTtVvXxYy]*)(?:(\w)(.*))?$/s.exec(word) ?? [];
    if (switches === undefined) options.push(['', word]);
    for (const letter of switches ?? '') options.push(SWITCHES[letter] ?? [`-${letter}`, '']);
    if (flag) options.push(withValue(flag, attached || words.pop() || ''));
  }
  return options;
}

function withValue(flag: string, value: string): [string, string] {
  if (flag !== 'o') return [FLAGS[flag] ?? `-${flag}`, flag === 'i' && /\s/.test(value) ? `"${value}"` : value];
  const [, name, setting = ''] = /^\s*(\w+)[\s=]+(.*)$/s.exec(value) ?? [];
  return name ? [name, setting] : ['-o', value];
}

/** The jump host of `ssh -W %h:%p gate`, which is how a jump was written before ssh had one. */
export function jumpOf(command: string): string | undefined {
  const options = new Map<string, string>();
  for (const [name, value] of (/^ssh\s/.test(command) && optionsIn(command.slice(4))) || []) {
    const isPlain = ['', '-W', 'Port', 'User', 'IdentitiesOnly'].includes(name) || NEEDLESS.test(name);
    if (options.has(name) || !isPlain) return undefined;
    options.set(name, value);
  }
  const [gate, user, port] = ['', 'User', 'Port'].map((name) => options.get(name));
  if (!gate || /[%$`]/.test(`${gate}${user}${port}`) || !/^\[?%h\]?:%p$/.test(options.get('-W') ?? ''))
    return undefined;
  return `${user ? `${user}@` : ''}${gate}${port ? `:${port}` : ''}`;
}

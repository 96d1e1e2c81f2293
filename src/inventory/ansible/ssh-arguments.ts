import { splitWords } from './words.ts';

interface SshArguments {
  /** Host fields, by name. */
  fields: Map<string, string>;
  /** Options that change how a host is reached, and that no field can say. */
  blocking: string[];
  ignored: string[];
}

const FLAGS: Record<string, string> = { J: 'ProxyJump', p: 'Port', l: 'User', i: 'IdentityFile' };
const FIELDS = new Map([
  ['proxyjump', 'jump'],
  ['hostname', 'host'],
  ['port', 'port'],
  ['user', 'username'],
  ['identityfile', 'private_key'],
  ['connecttimeout', 'connect_timeout'],
]);
/** What scc does in its own way, or what changes nothing that a step can see. */
const NEEDLESS = /^(?:control(?:master|path|persist)|serveralive\w+|compression|identitiesonly|loglevel|-[Cq])$/i;

/** What `ansible_ssh_common_args` and its like ask for. */
export function readSshArguments(text: string): SshArguments {
  const result: SshArguments = { fields: new Map(), blocking: [], ignored: [] };
  const options = optionsIn(text);
  if (!options) result.blocking.push('an open quote');
  for (const [option, value] of options ?? []) {
    const name = option.toLowerCase();
    const jump = name === 'proxycommand' ? jumpOf(value) : undefined;
    const field = jump ? 'jump' : FIELDS.get(name);
    if (value === 'none' && name.startsWith('proxy')) continue;
    // For ssh, the first value of an option wins.
    if (field) result.fields.set(field, result.fields.get(field) ?? jump ?? value);
    else if (name === 'proxycommand' || option === '-F') result.blocking.push(option);
    else if (!NEEDLESS.test(option)) result.ignored.push(option);
  }
  return result;
}

/** Options by their ssh_config names where they have one; a word that is no option has an empty name. */
function optionsIn(text: string): [string, string][] | undefined {
  const words = splitWords(text)
    ?.map((word) => word.text)
    .reverse();
  if (!words) return undefined;
  const options: [string, string][] = [];
  for (let word = words.pop(); word !== undefined; word = words.pop()) {
    const [, flag, attached] = /^-q?([BbcDEeFIiJLlmOopQRSWw])(.*)$/.exec(word) ?? [];
    const value = flag ? attached || words.pop() || '' : word;
    const [, name = value, setting = ''] = /^(\w+)[\s=]+(.*)$/.exec(value) ?? [];
    if (flag === 'o') options.push([name, setting.replace(/^"(.*)"$/, '$1')]);
    else if (flag) options.push([FLAGS[flag] ?? `-${flag}`, value]);
    else options.push([word.startsWith('-') ? word : '', word]);
  }
  return options;
}

/** The jump host of `ssh -W %h:%p gate`, which is how a jump was written before ssh had one. */
function jumpOf(command: string): string | undefined {
  const options = new Map<string, string>();
  for (const [name, value] of (/^ssh\s/.test(command) && optionsIn(command.slice(4))) || []) {
    if (options.has(name) || !(['', '-W', 'Port', 'User'].includes(name) || NEEDLESS.test(name))) return undefined;
    options.set(name, value);
  }
  const [gate, user, port] = ['', 'User', 'Port'].map((name) => options.get(name));
  if (!gate || !/^\[?%h\]?:%p$/.test(options.get('-W') ?? '')) return undefined;
  return `${user ? `${user}@` : ''}${gate}${port ? `:${port}` : ''}`;
}

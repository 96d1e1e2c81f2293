import type { Program } from '../program/index.ts';
import { canonicalName } from '../program/name.ts';
import { takesInventory } from '../program/site.ts';
import { inputsOf, promptsOf } from '../program/walk.ts';

export interface Flag {
  name: string;
  short?: string;
  /** Another long name. */
  alias?: string;
  /** What its value is called; a switch has none. */
  value?: string;
  /** The only values allowed, in any case. */
  choices?: string[];
  /** Where inputs are flags too, as in Broker's files, an input of this name wins. Set it on every new flag. */
  yieldsToInput?: true;
  help: string;
}

export const VAULT_FLAG: Flag = {
  name: 'vault-password-file',
  value: 'FILE',
  yieldsToInput: true,
  help: 'Open Ansible Vault data with the password in this file',
};

/** Shared by `scc interpret` and bundles. Parsing, `--help` and shell completion all read this table. */
export const RUN_FLAGS: Flag[] = [
  { name: 'var', short: 'r', alias: 'required-variables', value: 'NAME=VALUE', help: 'Give an input its value' },
  { name: 'var-file', value: 'FILE', help: 'Read inputs from JSON, YAML, TOML or NAME=VALUE lines; - is stdin' },
  VAULT_FLAG,
  { name: 'env-file', alias: 'dotenv', value: 'FILE', help: "Read an env file after the scenario's own" },
  { name: 'dry-run', help: 'Show what would run; connect to nothing and change nothing' },
  { name: 'check', yieldsToInput: true, help: 'Connect, and show what would change; change nothing' },
  { name: 'diff', yieldsToInput: true, help: 'Show how each text file changes, as --check does' },
  { name: 'fail-on-change', yieldsToInput: true, help: 'With --check: exit with code 4 if anything would change' },
  { name: 'preflight', yieldsToInput: true, help: 'Check that the hosts are ready; run nothing' },
  { name: 'no-preflight', yieldsToInput: true, help: 'Begin without that check' },
  { name: 'list', help: 'Show the entry points, inputs and steps' },
  { name: 'only', value: 'STEPS', help: 'Run only the steps with these names or tags' },
  { name: 'skip', value: 'STEPS', help: 'Leave out the steps with these names or tags' },
  { name: 'limit', value: 'HOSTS', help: 'Run only on these hosts' },
  { name: 'local', help: 'Run remote steps on this machine' },
  { name: 'resume', help: 'Continue the last unfinished run, without repeating its finished steps' },
  { name: 'from', value: 'STEP', help: 'With --resume: the name or id of the step to start from' },
  { name: 'unfinished-hosts', yieldsToInput: true, help: 'With --resume: repeat no step on a host that was done' },
  { name: 'history', yieldsToInput: true, help: 'List the runs that each host has recorded' },
  { name: 'undo', yieldsToInput: true, help: 'Reverse the newest recorded run that still stands' },
  { name: 'allow-downgrade', yieldsToInput: true, help: 'Run although a host has a newer version of the product' },
  { name: 'known-hosts', value: 'FILE', help: 'Check host keys against this file' },
  { name: 'accept-new-host-keys', help: 'Trust and record the key of a host that is not known yet' },
  { name: 'format', value: 'FORMAT', choices: ['text', 'json'], help: 'How to show the run' },
  { name: 'report', value: 'FILE', help: 'Write a report as JSON, as JUnit for .xml, or as a page for .html' },
  { name: 'log-file', value: 'FILE', help: 'Append progress and output to this file' },
  {
    name: 'log-level',
    short: 'l',
    value: 'LEVEL',
    choices: ['off', 'error', 'warn', 'info', 'debug', 'trace'],
    help: 'How much to show',
  },
  { name: 'quiet', short: 'q', help: "Show only the commands' output, warnings and errors" },
  { name: 'help', short: 'h', help: 'Show this help' },
  { name: 'version', short: 'V', help: 'Show the version' },
];

export const BUNDLE_FLAGS: Flag[] = [
  { name: 'verify', help: 'Check this bundle and run nothing' },
  { name: 'manifest', help: 'Print what this bundle holds, as JSON' },
  { name: 'extract', value: 'DIR', help: 'Write the embedded files to a folder' },
];

export const INVENTORY_FLAG: Flag = {
  name: 'inventory',
  short: 'i',
  value: 'FILE',
  yieldsToInput: true,
  help: 'Take the hosts from this file or folder, or from a list: a,b,',
};

/** For `scc interpret`, and for a bundle that takes its hosts where it runs. */
export const SITE_FLAGS: Flag[] = [
  INVENTORY_FLAG,
  { name: 'inventory-template', yieldsToInput: true, help: 'Print an inventory to fill in' },
  { name: 'list-hosts', yieldsToInput: true, help: 'Show the hosts as they were read, and run nothing' },
];

export const siteFlagsOf = (program: Program): Flag[] => (takesInventory(program) ? SITE_FLAGS : []);

/** What a scenario with `site` answers when it is given none. */
export const NO_INVENTORY = {
  message: 'this scenario takes its hosts from an inventory',
  help: 'give one with -i FILE; --inventory-template prints one to fill in',
};

/** What any other bundle answers to one of those. */
export const FIXED_HOSTS = {
  message: "this bundle's hosts were fixed when it was built",
  help: 'only a scenario with `site` takes an inventory where it runs',
};

/** The shared flags and a command's own, which replace those of the same name. */
export const withFlags = (own: Flag[] = []): Flag[] => [
  ...RUN_FLAGS.filter(({ name }) => !own.some((flag) => flag.name === name)),
  ...own,
];

/** Without the flags that this program's own inputs take over. */
export function flagsFor(program: Program, flags: Flag[]): Flag[] {
  if (!program.commandLine?.inputsAsFlags) return flags;
  const inputs = [...program.inputs, ...program.entries.flatMap((entry) => [...inputsOf(entry), ...promptsOf(entry)])];
  const taken = new Set(inputs.map(({ name }) => name));
  return flags.filter(({ name, yieldsToInput }) => !(yieldsToInput && taken.has(canonicalName(name))));
}

export const mayNameInput = (argv: string[], flags: Flag[]): boolean =>
  flags.some(({ name, yieldsToInput }) => yieldsToInput && argv.some((word) => word.split('=')[0] === `--${name}`));

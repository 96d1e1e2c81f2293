import { Missing, RunError } from '../../../values/errors.ts';
import type { ModuleOptions, PlayModule } from '../definition.ts';
import { WRITING_OPERATIONS } from '../files/changes/writing.ts';
import { rewriteText } from '../files/edits/rewrite.ts';
import { hostPath } from '../files/looks/path.ts';
import { missingOption } from '../options.ts';
import { currentText, linesOf, textOfLines } from '../system/look.ts';
import {
  argumentsIn,
  expectControl,
  PAM_TYPES,
  type PamLine,
  type PamRule,
  readPamLine,
  spellPamLine,
} from './pam-lines.ts';

const STAMP = '# Updated by Ansible';

/** It changes `lines` in place, for one rule that matches. True if it has changed anything. */
type RuleEdit = (lines: PamLine[], rule: PamRule) => boolean;

export const pamd: PlayModule = {
  collection: 'community.general',
  options: {
    name: { type: 'text', isRequired: true },
    path: { type: 'path', default: '/etc/pam.d' },
    type: { type: 'text', choices: PAM_TYPES, isRequired: true },
    control: { type: 'text', isRequired: true },
    module_path: { type: 'text', isRequired: true },
    new_type: { type: 'text', choices: PAM_TYPES },
    new_control: { type: 'text' },
    new_module_path: { type: 'text' },
    module_arguments: { type: 'list' },
    state: {
      type: 'text',
      choices: ['absent', 'after', 'args_absent', 'args_present', 'before', 'updated'],
      default: 'updated',
    },
    backup: { type: 'boolean', default: false },
  },
  operations: WRITING_OPERATIONS,
  differs:
    "The time in the file's second line is this machine's, in UTC. New arguments keep the order that they were given in.",
  async run(options, host) {
    const edit = editOf(options);
    const file = `${await hostPath(options, 'path', host)}/${options.text('name')}`;
    const old = await currentText(host, file);
    if (old === undefined) throw new Missing(`${file} does not exist`);
    const lines = linesOf(old).map((line, index) => readPamLine(line, `line ${index + 1} of ${file}`));
    const [type = '', control = '', path = ''] = ['type', 'control', 'module_path'].map(options.text);
    const matches = lines.filter(isRule).filter((rule) => isSameRule(rule, { type, control, path, args: [] }));
    const count = matches.filter((rule) => edit(lines, rule)).length;
    for (const rule of lines.filter(isRule)) expectControl(rule);
    if (count === 0) return { changed: false, change_count: 0, backupdest: '' };
    const text = textOfLines(stamped(lines.map(spellPamLine)));
    const { backup = '' } = await rewriteText(host, file, () => text, { backup: options.flag('backup') });
    return { changed: true, change_count: count, backupdest: backup };
  },
};

const isRule = (line: PamLine): line is PamRule => typeof line !== 'string';

const isSameRule = (line: PamLine | undefined, { type, control, path }: PamRule): boolean =>
  typeof line === 'object' && line.type === type && line.control === control && line.path === path;

function stamped(lines: string[]): string[] {
  const [first = '', ...rest] = lines.length > 1 ? lines : ['', ...lines];
  const time = new Date().toISOString().replace('Z', '000');
  return [first, `${STAMP} - ${time}`, ...rest.slice(rest[0]?.startsWith(STAMP) ? 1 : 0)];
}

function editOf(options: ModuleOptions): RuleEdit {
  const state = options.text('state');
  const needed = (name: string): string => {
    const value = options.text(name);
    if (!value) throw missingOption('pamd', name);
    return value;
  };
  const args = options.texts('module_arguments')?.flatMap(argumentsIn);
  if (state === 'absent') return (lines, rule) => lines.splice(lines.indexOf(rule), 1).length > 0;
  if (state === 'before' || state === 'after') {
    const added = { type: needed('new_type'), control: needed('new_control'), path: needed('new_module_path') };
    return (lines, rule) => insertBeside(lines, rule, { ...added, args: args ?? [] }, state);
  }
  if (state === 'updated') {
    const [type, control, path] = ['new_type', 'new_control', 'new_module_path'].map(options.text);
    return updating((rule) => ({
      type: type || rule.type,
      control: control || rule.control,
      path: path || rule.path,
      args: args ?? rule.args,
    }));
  }
  if (!args) throw missingOption('pamd', 'module_arguments');
  if (state === 'args_absent') return updating((rule) => ({ args: rule.args.filter((each) => !args.includes(each)) }));
  if (args.some((each) => each.startsWith('[')))
    throw new RunError('`args_present` takes no argument in brackets', 'give all the arguments, with `state: updated`');
  return updating((rule) => ({ args: withArguments(rule.args, args) }));
}

const updating =
  (newParts: (rule: PamRule) => Partial<PamRule>): RuleEdit =>
  (_, rule) =>
    spellPamLine(rule) !== spellPamLine(Object.assign(rule, newParts(rule)));

/** A `key=value` takes the place of its key's last one. New ones go to the end, after those without a value. */
function withArguments(old: string[], given: string[]): string[] {
  const args = [...new Set(given)];
  const result = [...old, ...args.filter((each) => !each.includes('=') && !old.includes(each))];
  for (const pair of args.filter((each) => each.includes('='))) {
    const at = result.findLastIndex((each) => each.startsWith(pair.slice(0, pair.indexOf('=') + 1)));
    result[at < 0 ? result.length : at] = pair;
  }
  return result;
}

/** As with Ansible, the new rule takes the place of the comments between the rule and its neighbour. */
function insertBeside(lines: PamLine[], rule: PamRule, added: PamRule, side: 'before' | 'after'): boolean {
  const at = lines.indexOf(rule);
  const counts = (line: PamLine): boolean => isRule(line) || line.startsWith('@include');
  const neighbour =
    side === 'before'
      ? lines.findLastIndex((line, index) => index < at && counts(line))
      : lines.findIndex((line, index) => index > at && counts(line));
  if (isSameRule(lines[neighbour], added)) return false;
  const [start, end] =
    side === 'before' ? [neighbour < 0 ? at : neighbour + 1, at] : [at + 1, neighbour < 0 ? lines.length : neighbour];
  lines.splice(start, end - start, added);
  return true;
}

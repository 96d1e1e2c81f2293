import { defineMessage, type Message } from '../../../values/message.ts';
import { nearest } from '../../../values/nearest.ts';

export { replacedKey } from '../../../playbook/yaml.ts';

function didYouMean(word: string, known: Iterable<string>): string | undefined {
  const near = nearest(word, known);
  return near && `did you mean \`${near}\`?`;
}

export const mayBeReached = defineMessage(
  'W901',
  'A fault in a part of a playbook that a run may not reach',
  ({ message, help }: Message) => ({ message: `${message}; a host that gets here will fail`, help }),
);

export const badPlayShape = defineMessage(
  'E902',
  'A part of a playbook that has the wrong form',
  (message: string, help?: string) => ({ message, help }),
);

export const unknownKeyword = defineMessage(
  'E903',
  'An unknown keyword in a playbook',
  (keyword: string, owner: string, known: string[], otherwise?: string) => ({
    message: `${owner} has no keyword \`${keyword}\``,
    help: didYouMean(keyword, known) ?? otherwise ?? `its keywords are ${[...known].sort().join(', ')}`,
  }),
);

export const lackingModule = defineMessage(
  'E904',
  'A module that scc does not have',
  (name: string, known: string[]) => ({
    message: `scc has no module \`${name}\``,
    help:
      didYouMean(name.replace(/.*\./, ''), known) ??
      'docs/from-ansible.md lists those that it has; `command` or `script` may do the same',
  }),
);

export const badModuleOption = defineMessage(
  'E905',
  "A module's option that is unknown, missing or wrong, or that scc lacks",
  (message: string, help?: string) => ({ message, help }),
);

export const lackingSetting = defineMessage(
  'E906',
  'A keyword of a playbook that scc does not honour',
  (message: string, help?: string) => ({ message, help }),
);

export const missingPlayFile = defineMessage(
  'E907',
  'A template, file or role that a playbook names and that is not there',
  (kind: string, name: string, folders: string[], beside: string[]) => ({
    message: `there is no ${kind} ${name}`,
    help: didYouMean(name.replace(/.*\//, ''), beside) ?? `it is looked for in ${folders.join(', ')}`,
  }),
);

export const missingHandler = defineMessage(
  'E908',
  'A handler that nothing in its play defines',
  (name: string, known: string[]) => ({
    message: `this play has no handler \`${name}\``,
    help: didYouMean(name, known) ?? 'give a handler this `name`, or let one `listen` to it',
  }),
);

export const faultyPlayJinja = defineMessage(
  'E909',
  'Jinja in a playbook that is wrong, or that scc lacks',
  (message: string, help?: string) => ({ message, help: help || undefined }),
);

export const circularImport = defineMessage(
  'E910',
  'A playbook, role or file of tasks that imports itself',
  (circle: string[]) => ({
    message: `this import never ends: ${circle.join(' -> ')}`,
    help: 'an import is read whatever its `when` says; to repeat tasks, use `include_tasks` with a `when`',
  }),
);

export const undefinedPlayVariable = defineMessage(
  'W911',
  'A variable that nothing in a playbook defines',
  (name: string, known: Iterable<string>) => ({
    message: `nothing in the playbook defines \`${name}\``,
    help: didYouMean(name, known) ?? 'the inventory or -e must give it; or give it a default in `vars`',
  }),
);

export const ignoredConfiguration = defineMessage(
  'W912',
  'A setting of ansible.cfg that scc does not honour',
  (name: string, help: string) => ({ message: `scc does not honour \`${name}\``, help }),
);

export const ignoredPlugin = defineMessage(
  'W913',
  'A plugin beside a playbook or in a role, which scc cannot run',
  (path: string, effect: string) => ({
    message: `scc cannot run the plugin ${path}, so ${effect}`,
    help: 'plugins are Python; do the same with `script`, `set_fact` or a template',
  }),
);

export const passwordInPlaybook = defineMessage(
  'W914',
  'A password that a playbook holds in the clear',
  (name: string) => ({
    message: `\`${name}\` is written in the clear, so whoever has the bundle can read it`,
    help: 'encrypt it with ansible-vault, or give it in the inventory; or build with --embed-secrets',
  }),
);

export const keptFromBundle = defineMessage(
  'W915',
  'A file that a playbook may mean, and that is left out of the bundle',
  (path: string, why: string, wayRound: string) => ({
    message: `${path} is left out of the bundle, since ${why}`,
    help: wayRound,
  }),
);

export const keyInBundle = defineMessage('W916', 'A private key that a playbook names', (path: string) => ({
  message: `${path} is a private key in the clear, so whoever has the bundle can read it`,
  help: 'encrypt it with ansible-vault, or build with --embed-secrets',
}));

export const lostWithBundle = defineMessage(
  'W917',
  "A file that is written into a bundled playbook's own folder",
  () => ({
    message: "in a bundle the playbook's folder is a temporary one, so what is written here is gone when the run ends",
    help: 'write to an absolute path, if the file is to be kept',
  }),
);

export const playbookNeedsNode = defineMessage('E918', 'A playbook for the shell target', () => ({
  message: 'a playbook cannot be a shell bundle, since its Jinja and its modules need Node',
  help: 'where there is no Node, build with --target exe',
}));

export const lackingPlayFact = defineMessage(
  'W919',
  "A fact of Ansible's that scc does not gather",
  (fact: string) => ({
    message: `scc does not gather the fact \`${fact}\`, so a task that reads it fails`,
    help: 'ask the host with `command`, and `register` the answer',
  }),
);

export const uncheckedArguments = defineMessage(
  'W920',
  "A role's argument specs, which scc does not check",
  (path: string) => ({
    message: `scc does not hold this role's variables to ${path}`,
    help: 'a wrong value fails only where it is used; `assert` checks one earlier',
  }),
);

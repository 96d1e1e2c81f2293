import { Type } from '@sinclair/typebox';
import { inputFields } from './input.ts';
import { inlineOperations, operationFields, sudo } from './operations.ts';
import {
  choice,
  condition,
  data,
  dataTableOf,
  either,
  flag,
  listOf,
  oneOrMore,
  quantity,
  table,
  tableOf,
  text,
} from './parts.ts';

export const command = either([text(), listOf(text())], 'Shell code, or a list that is run without a shell.');

export const env = tableOf(text(), 'Environment variables for local and remote commands.');

export const envFiles = oneOrMore(
  either([text(), table({ path: text(), optional: flag('A missing file is no error.') }, undefined, ['path'])]),
  'Env files, read when the program runs; a later one wins.',
);

const commandFields = {
  command,
  script: text('A local file, run as it is.'),
  shell: text('The program that runs the code; bash, or else sh, by default.'),
  errexit: flag('Stop at the first failing command; on by default for several lines.'),
  ok_codes: oneOrMore(Type.Integer({ minimum: 0, maximum: 255 }), 'Exit codes that count as success.'),
  detach: text('Leave the command running after the run, logging to this file.'),
};

const fileFields = {
  destination: text('The new path; when it ends in /, the folder to put it in.'),
  mode: quantity('Permissions in octal, such as "0644".'),
  owner: text('user or user:group.'),
  sudo,
};

const validate = text('A command that gets the new file as "$1". If it fails, the old file stays.');

const transferFields = {
  source: text('A file, folder or glob.'),
  ...fileFields,
  exclude: oneOrMore(text(), 'Globs of what to leave out.'),
};

/** The long form of each action. */
export const actionFields = {
  local: { ...commandFields, interactive: flag('Give the command the terminal.') },
  remote: commandFields,
  remote_sudo: { ...commandFields, user: text('The user to become; root by default.') },
  sftp_copy: {
    ...transferFields,
    embed: flag('Whether a bundle carries the source.'),
    validate,
    delete: flag('Remove from the destination what the source folder lacks.'),
  },
  sftp_fetch: transferFields,
  write: {
    content: data('Text, or data that goes out as JSON, YAML or TOML by extension.'),
    template: text('A file to fill in: Jinja, or text with ${{ }}.'),
    syntax: choice(['jinja', 'scc'], 'How `template` is written. By default jinja for a .j2 file that holds Jinja.'),
    remote: flag('Write on the host, not on this machine.'),
    append: flag('Add to the end of the file.'),
    validate,
    ...fileFields,
  },
  http: {
    url: text('An HTTP or HTTPS address.'),
    method: text('GET by default, or POST when there is a body.'),
    headers: dataTableOf(text(), "The request's headers."),
    body: text('Text to send.'),
    json: data('Data to send as JSON.'),
    expect: oneOrMore(quantity(), 'Status codes, or classes such as "2xx", the default.'),
  },
  assert: { that: oneOrMore(condition(), 'What must be true.'), message: text('Shown when it is not.') },
  print: { text: data('What to print.'), stderr: flag('Print to standard error.') },
  prompt: { variable: text('The name that takes the answer.'), ...inputFields },
  environ: {
    set: env,
    load: envFiles,
    save: text('Keep the environment under this name.'),
    restore: text('Go back to a saved environment.'),
    clear: oneOrMore(text(), 'True for all that the scenario set, or globs of names.'),
  },
  exit: { code: quantity("The run's exit code."), message: text('Shown as the run ends.') },
  checkout: {
    provider: text(),
    with: tableOf(data(), "Environment for the provider's command, or Slurm settings."),
    keep: flag('The hosts outlive the run.'),
  },
  checkin: { provider: text(), hosts: oneOrMore(text(), "Which of the provider's hosts; all by default.") },
  ...operationFields,
};

/** Each action as a step writes it, in its short form or its long one. */
export const inlineActions = {
  local: either([text(), listOf(text()), table(actionFields.local)], 'Run a command on this machine.'),
  remote: either([text(), listOf(text()), table(actionFields.remote)], 'Run a command on the host.'),
  remote_sudo: either([text(), listOf(text()), table(actionFields.remote_sudo)], 'Run a command on the host as root.'),
  sftp_copy: table(actionFields.sftp_copy, 'Upload files.', ['source', 'destination']),
  sftp_fetch: table(actionFields.sftp_fetch, 'Download files.', ['source', 'destination']),
  write: table(actionFields.write, 'Write a file.', ['destination']),
  http: either([text(), table(actionFields.http, undefined, ['url'])], 'Make a request: "GET url".'),
  assert: either(
    [condition(), listOf(condition()), table(actionFields.assert, undefined, ['that'])],
    'Fail unless true.',
  ),
  set: tableOf(data(), 'Set variables.'),
  print: either([text(), table(actionFields.print, undefined, ['text'])], 'Print a line.'),
  prompt: table(actionFields.prompt, 'Ask for a value.', ['variable']),
  environ: table(actionFields.environ, 'Change the environment for the rest of the sequence.'),
  exit: either([quantity(), table(actionFields.exit)], 'End the run with this code.'),
  reconnect: flag('Log in to the host anew, so that a changed group or shell counts.'),
  commit: flag('A point of no return: what came before it on this host is no longer reversed.'),
  checkout: either([text(), table(actionFields.checkout, undefined, ['provider'])], 'Take hosts from a provider.'),
  checkin: either([text(), table(actionFields.checkin, undefined, ['provider'])], "Release a provider's hosts."),
  ...inlineOperations,
};

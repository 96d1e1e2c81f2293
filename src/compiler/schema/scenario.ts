import { type Static, Type } from '@sinclair/typebox';
import { actionFields, env, envFiles } from './actions.ts';
import { credentials, host, provider } from './hosts.ts';
import { input, inputDefinition } from './input.ts';
import { data, either, flag, listOf, oneOrMore, quantity, table, tableOf, text } from './parts.ts';
import { site } from './site.ts';
import { handler, sequence, stepDefinition, stepList, tasks } from './step.ts';

const layerFields = {
  credentials,
  server: host,
  hosts: tableOf(host, 'Named hosts.'),
  inventory: oneOrMore(text(), "Files of further hosts: ours, or Ansible's INI and YAML."),
  variables: table(
    {
      required: tableOf(input, "The program's inputs."),
      defined: tableOf(data(), 'Constants; strings are templates.'),
    },
    'The values that templates and expressions read.',
  ),
  env,
  env_files: envFiles,
};

const scenario = table({
  version: Type.Unsafe<number | string>({ enum: [1, '1'], description: 'The version of the language.' }),
  name: text("The scenario's name; its file's by default."),
  description: text('What the scenario is for.'),
  product: table(
    { name: text('Hosts keep their records under it.'), version: text('Such as 1.10.0 or 2.0-rc1.') },
    'What the bundle delivers. With `history`, an older version does not replace a newer one.',
    ['name', 'version'],
  ),
  parent: oneOrMore(text(), 'Files to inherit from; a later one wins.'),
  imports: tableOf(text(), 'Files whose tasks and sequences become NAME.TASK, each by its NAME.'),
  ...layerFields,
  site,
  providers: tableOf(provider, 'Sources of hosts on demand.'),
  secret_env: listOf(text(), 'Globs of env names whose values are masked.'),
  environments: tableOf(
    table({ ...layerFields, extends: oneOrMore(text(), 'Environments to inherit from; a later one wins.') }),
    'Layers chosen with --env.',
  ),
  embed: oneOrMore(text(), 'Globs of files that a bundle carries.'),
  lock: either(
    [text(), table({ name: text(), wait: quantity('How long to wait for it.') }, undefined, ['name'])],
    'A lock taken on each host for the whole run.',
  ),
  history: either(
    [flag(), table({ keep: Type.Integer({ description: 'How many runs; 10 by default.' }) })],
    'Each host keeps a record of the runs that changed it, for --history and --undo.',
  ),
  requires: listOf(
    table(
      {
        ...actionFields.assert,
        hosts: oneOrMore(text(), 'The hosts that it is about; by default all that the run selects.'),
      },
      undefined,
      ['that'],
    ),
    'What must be true of the hosts and the variables before the first step.',
  ),
  tasks,
  sequences: tableOf(sequence, 'Named lists of steps.'),
  steps: stepList('What the scenario does.'),
  'on-fail': handler('Cleans up after a failure.'),
  finally: handler('Runs after success, failure, exit and interruption.'),
});

export const scenarioSchema: object = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'scc scenario',
  ...scenario,
  definitions: { input: inputDefinition, step: stepDefinition },
};

export type ScenarioDocument = Static<typeof scenario>;
export type HostDocument = Static<typeof host>;

import { actionFields, env, inlineActions } from './actions.ts';
import { input } from './input.ts';
import {
  choice,
  condition,
  data,
  either,
  type FieldsOf,
  flag,
  listOf,
  oneOrMore,
  quantity,
  reference,
  table,
  tableOf,
  text,
} from './parts.ts';
import { broken, ready } from './probes.ts';

const format = choice(
  ['string', 'integer', 'number', 'boolean', 'lines', 'json', 'yaml', 'toml'],
  'How the text is read.',
);

export const variables = tableOf(data(), 'Variables for this and what it contains.');

const plainOptions = {
  name: text('For steps.NAME, needs, --only and --skip.'),
  description: text('What the step is for.'),
  error_message: text('Shown when the step fails.'),
  tags: oneOrMore(text(), 'For --only and --skip.'),
  when: condition('Run only if this is true.'),
  variables,
  env,
  cwd: text('The folder that commands start in.'),
  sudo: condition('True to act as root on hosts, or the name of another user.'),
  stdin: text("Text for the command's input."),
  capture: either(
    [text(), table({ name: text(), as: format, secret: flag('The value is masked.') }, undefined, ['name'])],
    'The variable that takes stdout.',
  ),
  extract: tableOf(
    either([
      text(),
      table(
        {
          patterns: oneOrMore(text(), 'Each works on what the one before found.'),
          from: choice(['stdout', 'stderr'], 'The stream to search.'),
          as: format,
          default: data('The value when nothing matches.'),
          secret: flag('The value is masked.'),
        },
        undefined,
        ['patterns'],
      ),
    ]),
    'Variables taken from the output by regular expressions.',
  ),
  log: text("A file on this machine that also gets the command's output."),
  ready,
  broken,
  timeout: quantity('Seconds, or "500ms", "2m", "1h".'),
  for_each: data('A list or table, or an expression that gives one.'),
  as: oneOrMore(text(), 'The name of the item; two names take a key and its value.'),
  until: condition('Ends the loop after the iteration in which it is true.'),
  matrix: tableOf(either([text(), listOf(data())]), 'Named lists; every combination is run.'),
  hosts: oneOrMore(text(), 'Names, tags, globs or /regex/; ! excludes.'),
  batch: oneOrMore(quantity(), 'How many hosts at a time: a count, "25%", or a list of these whose last repeats.'),
  lockstep: flag('Every host of a batch finishes each inner step before any starts the next.'),
  delegate: oneOrMore(text(), 'Act on this other host, with the variables of the current one.'),
  once: flag('Run for the first host that gets here; the others share its result.'),
  max_failures: quantity('How many hosts may fail before no more are started.'),
  max_parallel: quantity('How many hosts, iterations or branches run at once.'),
  resources: table({ gpus: quantity(), cpus: quantity() }, "For the step's own srun."),
  needs: oneOrMore(text(), 'Siblings in a parallel that must finish first.'),
  fail_fast: flag('A failure in a parallel stops the steps that are running.'),
  creates: text('Skip the command if this path exists.'),
  removes: text('Skip the command if this path does not exist.'),
  unless: either([text(), listOf(text())], 'A command that only looks. If it succeeds, the step is skipped.'),
  changed_when: condition('Whether the command changed anything, from its `result`.'),
  read_only: flag('The command changes nothing, so --check runs it.'),
  applied: text('A key that the host records when the step succeeds. From then on the step is skipped there.'),
  notify: oneOrMore(text(), 'Tasks or sequences to run, once, if the step changes something.'),
  rollback: condition('True reverses the changes inside after a failure; all does so on every host.', ['all']),
  allow_failure: flag('Go on after a failure.'),
};

const retryFields = {
  attempts: quantity('How many in all.'),
  delay: quantity('The wait before the second attempt.'),
  backoff: quantity('What each wait is multiplied by.'),
  max_delay: quantity('The longest wait.'),
  jitter: text('True, or the fraction by which a wait may vary.'),
  when: condition('Try again only if this is true.'),
  until: condition('A success counts only once this is true.'),
};

/** A sequence's name, or a list of task names and steps. */
type StepsDocument = string | (string | StepDocument)[];

interface RetryDocument extends FieldsOf<typeof retryFields> {
  on_retry?: StepsDocument;
}

interface OptionsDocument extends FieldsOf<typeof plainOptions> {
  else?: StepsDocument;
  retry?: string | number | RetryDocument;
  undo?: StepsDocument;
  'on-fail'?: StepsDocument;
  finally?: StepsDocument;
}

export interface StepDocument extends OptionsDocument, FieldsOf<typeof inlineActions> {
  task?: string;
  sequence?: string;
  flush?: boolean;
  with?: Record<string, unknown>;
  steps?: (string | StepDocument)[];
  parallel?: (string | StepDocument)[];
}

export const stepList = (description?: string) =>
  listOf(either([text(), reference<StepDocument>('step')]), description);

export const handler = (description: string) => either([text(), stepList()], description);

const options = {
  ...plainOptions,
  else: handler('Steps for when the condition is false.'),
  retry: either(
    [quantity(), table({ ...retryFields, on_retry: handler('Steps to run before each new attempt.') })],
    'A number of attempts, or a table.',
  ),
  undo: handler('Steps that reverse this command, in a rollback or with --undo.'),
  'on-fail': handler('Cleans up after a failure: a sequence, or a list of tasks and steps.'),
  finally: handler('Runs after success, failure, exit and interruption.'),
};

export const stepDefinition = table({
  ...inlineActions,
  task: text('Run a task.'),
  sequence: text('Run a sequence.'),
  flush: flag('Run the handlers that have been notified.'),
  with: tableOf(data(), "Values for the sequence's inputs."),
  steps: stepList('Run steps in order.'),
  parallel: stepList('Run steps side by side.'),
  ...options,
});

/** `[tasks.ACTION.NAME]`: the action's fields beside any step options. A `set` task holds only its variables. */
export const tasks = table(
  Object.fromEntries([
    ...Object.entries(actionFields).map(([action, fields]) => [action, tableOf(table({ ...options, ...fields }))]),
    ['set', tableOf(inlineActions.set)],
  ]),
  'Named actions, as [tasks.ACTION.NAME].',
);

export const sequence = either([
  stepList(),
  table(
    {
      steps: stepList('What the sequence does.'),
      description: text('What the sequence is for.'),
      private: flag('It is no entry point.'),
      inputs: tableOf(input, 'Declared as required variables are.'),
      variables,
      env,
      returns: data('What the sequence gives back; a template.'),
    },
    undefined,
    ['steps'],
  ),
]);

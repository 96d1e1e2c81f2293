import type { Entry, Input, Program, Step } from '../program/index.ts';
import { isRequired } from '../program/input.ts';
import { canonicalName } from '../program/name.ts';
import { actionName, inputsOf, isAction } from '../program/walk.ts';
import { columns, printable } from '../values/display.ts';
import type { Flag } from './flags.ts';
import { groupNotes, inputNotes, typeName } from './inputs.ts';

const PASSWORDS = ['SCC_PASSWORD (login), SCC_SUDO_PASSWORD (sudo), SCC_PASSPHRASE (private key)'];

export function renderHelp(program: Program, command: string, flags: Flag[]): string {
  const named = program.entries.filter((entry) => entry.name);
  const entryWord = named.length === program.entries.length ? ' ENTRY' : ' [ENTRY]';
  const entryRows = named.flatMap((entry) => [
    [entry.name ?? '', entry.description ?? ''],
    ...inputsOf(entry).map((input) => inputRow(input, '  ')),
  ]);
  return page([
    titleLines(program),
    [`Usage: ${command}${named.length > 0 ? entryWord : ''} [OPTIONS] [-- ARGS]`],
    inputsSection(program.inputs, 'Inputs (--var NAME=VALUE, --var-file FILE or SCC_VAR_NAME):'),
    siteSection(program),
    section('Entry points:', columns(entryRows)),
    section('Options:', flagLines(flags)),
    section(
      'Passwords, asked for on a terminal or read from:',
      program.server || program.site || program.hosts.length > 0 ? PASSWORDS : [],
    ),
  ]);
}

export const flagLines = (flags: Flag[]): string[] =>
  columns(
    flags.map(({ name, short, value, choices, help }) => [
      `${short ? `-${short},` : '   '} --${name} ${value ?? ''}`,
      choices ? `${help}: ${choices.join(', ')}` : help,
    ]),
  );

/** The inputs, and the steps of every entry point or of the one that `only` names. */
export function renderList(program: Program, only?: string): string {
  const chosen = program.entries.filter(({ name }) => name && canonicalName(name) === canonicalName(only ?? ''));
  const entries = (chosen.length > 0 ? chosen : program.entries).map((entry) =>
    section(entry.name ? `Entry point ${entry.name}: ${entry.description ?? ''}`.trimEnd() : 'Steps:', [
      ...inputsSection(inputsOf(entry), 'inputs:'),
      ...stepLines(entry.body.steps),
      ...section('handler:', stepLines(entry.handlers)),
      ...section('on-fail:', stepLines(entry.onFail)),
      ...section('finally:', stepLines(entry.finally)),
    ]),
  );
  return page([titleLines(program), inputsSection(program.inputs, 'Inputs:'), siteSection(program), ...entries]);
}

export function renderListJson({ name, description, product, environment, inputs, site, entries }: Program): string {
  const input = (each: Input): object => {
    const { name: _, at, written, default: preset, defaultSource, command, readOnly, filePicker, ...shape } = each;
    const shown = each.secret ? { choices: undefined } : { default: defaultSource };
    return { name: written, ...shape, ...shown, command: command && true, required: isRequired(each) };
  };
  const step = ({ id, name, label, tags, body }: Step): object => ({
    ...{ id, name, label, tags, action: actionName(body) },
    steps: isAction(body) ? undefined : body.steps.map(step),
  });
  const entry = (each: Entry): object => ({
    ...{ name: each.name ?? null, description: each.description },
    ...{ inputs: inputsOf(each).map(input), steps: each.body.steps.map(step) },
  });
  const about = { version: 1, name, description, product, environment };
  const groups = site?.groups.map(({ at, variables, ...group }) => ({ ...group, variables: variables.map(input) }));
  const list = { ...about, inputs: inputs.map(input), site: groups, entries: entries.map(entry) };
  return `${JSON.stringify(list, null, 2)}\n`;
}

/** As much of a step as its own line in `--list` tells. */
type SummarisedStep = Pick<
  Step,
  'label' | 'tags' | 'hosts' | 'once' | 'delegate' | 'loop' | 'when' | 'allowFailure'
> & {
  retry?: object;
  body: { action: string; sequence?: string; operation?: string };
};

export function stepSummary(step: SummarisedStep): string {
  const { body } = step;
  const notes = [
    body.action === 'sequence' ? `sequence ${body.sequence}` : (body.operation ?? body.action),
    step.hosts && (step.hosts.selector.kind === 'literal' ? `on ${step.hosts.selector.value}` : 'on hosts'),
    step.hosts?.lockstep && 'in lockstep',
    step.once && 'once',
    step.delegate && 'delegated',
    step.loop && 'loop',
    step.when && 'conditional',
    step.retry && 'retried',
    step.allowFailure && 'may fail',
    step.tags?.length && `tags: ${step.tags.join(' ')}`,
  ];
  return `${step.label} (${notes.filter(Boolean).join(', ')})`;
}

function stepLines(steps: Step[] = []): string[] {
  return steps.flatMap((step, index) => {
    const { body } = step;
    return [
      `${index + 1}. ${stepSummary(step)}`,
      ...[
        ...(isAction(body) ? [] : stepLines(body.steps)),
        ...section('else:', stepLines(step.else)),
        ...section('on_retry:', stepLines(step.retry?.onRetry)),
        ...section('handler:', stepLines(step.handlers)),
        ...section('undo:', stepLines(step.undo)),
        ...section('on-fail:', stepLines(step.onFail)),
        ...section('finally:', stepLines(step.finally)),
      ].map((line) => `   ${line}`),
    ];
  });
}

const inputRow = (input: Input, indent = ''): string[] => [
  `${indent}${input.written} <${typeName(input)}>`,
  inputNotes(input),
];

function siteSection({ site }: Program): string[] {
  const rows = site?.groups.flatMap((group) => [
    [group.name, groupNotes(group)],
    ...group.variables.map((input) => inputRow(input, '  ')),
  ]);
  return section('Groups of hosts, and their variables:', columns(rows ?? []));
}

const inputsSection = (inputs: Input[], heading: string): string[] =>
  section(heading, columns(inputs.map((input) => inputRow(input))));

const titleLines = ({ name, environment, description, product }: Program): string[] => [
  `${name}${environment ? ` (${environment})` : ''}${description ? `: ${description.trim()}` : ''}`,
  ...(product ? [`Delivers ${product.name} ${product.version}.`] : []),
];

const section = (heading: string, lines: string[]): string[] =>
  lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)] : [];

const page = (sections: string[][]): string =>
  printable(sections.flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n'));

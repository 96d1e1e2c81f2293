import type { Block, Call, Entry, Program } from '../../runtime/program/index.ts';
import { expressionsIn } from '../../runtime/program/walk.ts';
import { toDuration } from '../../runtime/values/convert.ts';
import type { Site } from '../check/contracts.ts';
import type { FlowOptions } from '../check/flow/place.ts';
import * as messages from '../diagnostics/catalogue/steps.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { entriesOf, itemsOf, type ScalarNode } from '../read/node.ts';
import type { ScenarioNode } from '../schema/nodes.ts';
import { lowerEnv, lowerEnvFiles, nonEmpty } from './bindings.ts';
import { filePlace, Lowering, type LowerOptions, type Place } from './context.ts';
import { lowerDefined } from './defined.ts';
import { hostVariablesFor, lowerCredentials, lowerHost, lowerProvider } from './hosts.ts';
import { lowerInputs, withGivenDefault } from './inputs.ts';
import type { Sequence, Task } from './library.ts';
import { lowerLocalPath } from './paths.ts';
import { lowerHandler, lowerSteps } from './steps/lists.ts';
import { lowerSequence } from './steps/sequence.ts';
import { lowerOption, lowerText } from './values.ts';

interface Lowered extends FlowOptions {
  program: Program;
  sites: Site[];
  /** It is past the limit on steps, which has been reported. */
  isTooLarge: boolean;
}

/** Turns a checked and merged document into a Program: templates parsed, tasks and sequences expanded. */
export function lower(document: ScenarioNode, options: LowerOptions, diagnostics: Diagnostics): Lowered {
  const lowering = new Lowering(document, options, diagnostics);
  const file = filePlace(lowering);
  const { fields } = document;
  const defined = lowerDefined(file);
  const lock = fields.lock?.kind === 'table' ? fields.lock.fields : { name: fields.lock };
  const program: Program = {
    name: fields.name?.text ?? options.name,
    description: fields.description?.text,
    environment: options.environment,
    inputs: lowerInputs(fields.variables?.fields.required, file).map((input) => withGivenDefault(input, file)),
    variables: defined,
    env: lowerEnv(fields.env, file),
    envFiles: lowerEnvFiles(fields.env_files, file),
    secretEnv: lowering.secretEnv,
    embed: itemsOf(fields.embed).map((glob) => lowerLocalPath(glob, file)),
    credentials: lowerCredentials(fields.credentials?.fields ?? {}, file),
    server: fields.server && lowerHost('server', fields.server.span, fields.server, file),
    hosts: entriesOf(fields.hosts).map(({ key, keySpan, node }) => lowerHost(key, keySpan, node, file)),
    providers: entriesOf(fields.providers).flatMap(
      ({ key, keySpan, node }) => lowerProvider(key, keySpan, node, file) ?? [],
    ),
    lock: lock.name && { name: lowerText(lock.name, file), wait: lowerOption(lock.wait, file, 'wait', toDuration) },
    entries: lowerEntries(lowering),
  };
  for (const provider of program.providers)
    if (provider.type === 'command') provider.spliced = nonEmpty([...lowering.splicedOnHosts]);
  const unreached = lowerUnreached(lowering);
  program.variables.push(...lowering.lifted.values());
  const sites = expressionsIn([program, unreached]).map((expr) => ({
    expr,
    expected: lowering.expectations.get(expr) ?? 'any',
  }));
  const { refused, spliced, unspliced, isTooLarge } = lowering;
  return { program, sites, unreached, refused, spliced, unspliced, incomplete: options.incomplete, isTooLarge };
}

const runPlace = (lowering: Lowering): Place => ({
  ...filePlace(lowering),
  hostVariables: hostVariablesFor(undefined, lowering),
});

function lowerEntries(lowering: Lowering): Entry[] {
  const { fields, span, damaged } = lowering.document;
  const entry = (
    name: string | undefined,
    description: string | undefined,
    body: Block | Call,
    place: Place,
  ): Entry => ({
    name,
    description,
    body:
      body.action === 'sequence'
        ? { ...body, inputs: body.inputs.map((input) => withGivenDefault(input, place)) }
        : body,
    onFail: lowerHandler(fields['on-fail'], 'on-fail.', place),
    finally: lowerHandler(fields.finally, 'finally.', place),
  });
  const main = runPlace(lowering);
  const entries = fields.steps
    ? [entry(undefined, undefined, { action: 'steps', steps: lowerSteps(fields.steps, '', main) }, main)]
    : [];
  for (const sequence of lowering.library.sequences) {
    const { name, node } = sequence;
    if (node?.kind !== 'table' || node.fields.private?.value === true) continue;
    sequence.isUsed = true;
    const place = runPlace(lowering);
    entries.push(
      entry(
        name,
        node.fields.description?.text,
        lowerSequence(name, node, '', { ...place, callers: [sequence] }),
        place,
      ),
    );
  }
  if (entries.length === 0 && !damaged && !lowering.options.incomplete) lowering.report(messages.nothingToRun(), span);
  return entries;
}

function lowerUnreached(lowering: Lowering): Entry[] {
  const { library, document, options } = lowering;
  // In a file that is only a parent, nothing is used yet.
  const isRunnable = document.fields.steps !== undefined || library.sequences.some(({ isUsed }) => isUsed);
  const unreached: Entry[] = [];
  const check = (item: Task | Sequence): void => {
    if (item.isUsed || !item.node) return;
    if (isRunnable && !options.incomplete && !lowering.hasGaps)
      lowering.report(messages.unused(item.is, item.name), item.at);
    const place = runPlace(lowering);
    const reference: ScalarNode = { kind: 'scalar', value: item.name, text: item.name, span: item.at };
    const body: Block | Call =
      item.is === 'sequence'
        ? lowerSequence(item.name, item.node, '', { ...place, callers: [item] })
        : { action: 'steps', steps: lowerSteps({ kind: 'list', items: [reference], span: item.at }, '', place) };
    unreached.push({ name: item.name, body });
  };
  [...library.sequences, ...library.tasks].forEach(check);
  return unreached;
}

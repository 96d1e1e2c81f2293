import { makeScalar } from '../../../files/documents/build.ts';
import type { Node, TableNode } from '../../../files/documents/node.ts';
import { builders } from '../../../program/builders.ts';
import { malformed } from '../../diagnostics/catalogue/dialects.ts';
import type { DialectContext, Translate } from '../dialect.ts';
import { mistake } from '../kit/faults.ts';
import { type Draft, nativeTable, template, unlessEmpty } from '../kit/native.ts';
import { Refusals } from '../kit/refusals.ts';
import { mapScalars } from '../kit/scalars.ts';
import { literalText, standingFor } from '../kit/template.ts';
import { hole } from '../python/render.ts';
import { calledBy, RETURNED_AS_TEXT } from './calls.ts';
import { type DyngleConfig, type DyngleOperation, readConfig, readRoots } from './config.ts';
import { allSteps, type DyngleEdition, editionOf } from './edition.ts';
import { NameReader, returnedBy } from './names.ts';
import { type DyngleFrame, DyngleSequence, type DyngleWorkflow, LateFindings } from './sequence.ts';
import { stepsOf } from './steps.ts';

export const translate: Translate = async (document, context) => {
  const roots = await readRoots(document, context);
  return translateAs(editionOf(roots), document, roots, context);
};

export const translateAsSecond: Translate = async (document, context) =>
  translateAs({ isSecond: true, isCertain: true }, document, await readRoots(document, context), context);

function translateAs(edition: DyngleEdition, document: Node, roots: Node[], context: DialectContext): TableNode {
  const workflow = workflowOf(readConfig(roots, edition, context.diagnostics), context);
  const all = [...workflow.operations.values()].map(workflow.sequenceOf);
  if (!edition.isCertain && all.some(({ expectsSharing }) => expectsSharing))
    return translateAs({ ...edition, isSecond: false }, document, roots, context);
  const refusals = new Refusals('Dyngle', context);
  for (const sequence of all) report(sequence, refusals, context);
  refusals.report();

  // A private operation that is only written out in its callers needs no sequence.
  const kept = new Set(all.filter(({ operation }) => !operation.isPrivate || !workflow.calls.has(operation)));
  const refused = (sequence: DyngleSequence): Draft[] | undefined => refusals.stepsInsteadOf(sequence.operation.name);
  for (const sequence of kept) if (!refused(sequence)) for (const callee of sequence.callees) kept.add(callee);
  const sequences = all.filter((sequence) => kept.has(sequence));
  const globals = [...workflow.values.values()].filter((value) =>
    sequences.some((each) => !refused(each) && each.globals.has(value)),
  );
  const defined = unlessEmpty(new Map(globals.map(({ name, node }) => [name, mapScalars(node, literalText)])));
  return nativeTable(
    {
      variables: defined && { defined },
      sequences: new Map(sequences.map((each) => [each.operation.name, draftOf(each, workflow, refused(each))])),
    },
    document.span,
  );
}

function workflowOf(config: DyngleConfig, { diagnostics, builtinValue }: DialectContext): DyngleWorkflow {
  const sequences = new Map<DyngleOperation, DyngleSequence>();
  const open: DyngleOperation[] = [];
  const workflow: DyngleWorkflow = {
    ...config,
    diagnostics,
    builtinValue,
    calls: new Map(),
    stepsOf,
    sequenceOf(operation) {
      if (open.includes(operation)) {
        const chain = [...open.slice(open.indexOf(operation)), operation].map(({ name }) => name);
        mistake(`these operations call one another without end: ${chain.join(' -> ')}`, 'remove one of the calls');
      }
      open.push(operation);
      const sequence = sequences.get(operation) ?? translateUntilStable(operation, workflow);
      sequences.set(operation, sequence);
      open.pop();
      return sequence;
    },
  };
  for (const step of [...config.operations.values()].flatMap(({ steps }) => allSteps(steps))) {
    const { sub, send } = step.kind === 'table' ? step.fields : ({} as TableNode['fields']);
    const callee = sub?.kind === 'scalar' && calledBy(sub, config);
    if (callee) workflow.calls.set(callee, { sends: send !== undefined || workflow.calls.get(callee)?.sends === true });
  }
  return workflow;
}

function translateUntilStable(
  operation: DyngleOperation,
  workflow: DyngleWorkflow,
  findings = new LateFindings(),
): DyngleSequence {
  const known = findings.size;
  const sequence = new DyngleSequence(operation, findings);
  // As an entry point, a sequence that returns a value already keeps stdout for it.
  const frame: DyngleFrame = {
    workflow,
    sequence,
    operation,
    isQuiet: !workflow.edition.isSecond && !!operation.returns && workflow.calls.has(operation),
  };
  for (const { name } of operation.accepts.values()) new NameReader(frame).outside(name, {});
  sequence.steps = stepsOf(frame);
  sequence.returned = returnedBy(frame);
  return findings.size === known || sequence.faults.length > 0
    ? sequence
    : translateUntilStable(operation, workflow, findings);
}

function report(
  { operation, faults, warnings, callees }: DyngleSequence,
  refusals: Refusals,
  { diagnostics }: DialectContext,
): void {
  for (const { message, help, isMistake, at = operation.at } of faults)
    if (isMistake) diagnostics.report(malformed(message, help), at);
    else refusals.refuse(message, help, at, operation.name);
  for (const callee of callees) refusals.noteCall(operation.name, callee.operation.name);
  for (const { message, at } of warnings) diagnostics.report(message, at);
}

function draftOf(sequence: DyngleSequence, { calls, edition }: DyngleWorkflow, instead: Draft[] | undefined): Draft {
  const { operation, findings, returned } = sequence;
  const head = { description: operation.description, private: operation.isPrivate || undefined };
  if (instead) return nativeTable({ ...head, steps: instead }, operation.at);
  const inputs = new Map<string, Draft>();
  for (const [key, { name, accepted, isOptional }] of sequence.inputs)
    inputs.set(
      name,
      accepted?.input ?? { type: findings.data.has(key) ? 'any' : 'string', optional: isOptional || undefined },
    );
  if (sequence.readsArgs && calls.has(operation))
    inputs.set('args', {
      type: 'list',
      items: 'any',
      default: operation.isPrivate ? undefined : template(builders.builtin('args')),
    });
  const isText = returned && ['str', ...(edition.isSecond ? [] : RETURNED_AS_TEXT)].includes(returned.kind.is);
  const place = makeScalar('', operation.returns?.span ?? operation.at);
  return nativeTable(
    {
      ...head,
      inputs: unlessEmpty(inputs),
      variables: unlessEmpty(new Map([...sequence.variables.values()].map(({ name, draft }) => [name, draft]))),
      steps: sequence.steps,
      returns:
        returned &&
        standingFor(
          operation.returns?.kind === 'scalar' ? operation.returns : place,
          isText ? hole(returned) : returned.expr,
        ),
    },
    operation.at,
  );
}

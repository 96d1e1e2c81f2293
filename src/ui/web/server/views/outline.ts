import { relative, resolve } from 'node:path';
import { fieldLines } from '../../../../bundle/inspect/plan.ts';
import { secretHider } from '../../../../compiler/resolve/show/secrets.ts';
import { tableAt } from '../../../../files/documents/build.ts';
import { entriesOf, type Node } from '../../../../files/documents/node.ts';
import type { Entry, Span, Step } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import type { PlannedStep } from '../../../../program/plan.ts';
import { planOf } from '../../../../program/plan.ts';
import { allSteps, topSteps } from '../../../../program/walk.ts';
import { showText } from '../../../../values/show.ts';
import type { OpenedScenario } from '../../../model/scenario/scenario.ts';
import type { Definition, Fact, OutlineStep } from '../../api.ts';
import { hiderFor, tableOf, unlifted } from './hide.ts';
import { playbookOutline } from './playbook-outline.ts';

/** The file as the operator knows it, and the line. */
export const sourceOf = ({ folder }: OpenedScenario, { file, line }: Span): string =>
  `${relative('', resolve(folder, file))}:${line}`;

export function outlineOf(scenario: OpenedScenario, entry: Entry): OutlineStep[] {
  const { checked, document } = scenario;
  if (checked?.playbook) return playbookOutline(checked.playbook, scenario.folder);
  if (!checked || !document) return [];
  const hide = hiderFor(document);
  const show = (text: string): string => hide(unlifted(text, checked));
  const steps = new Map([...allSteps(topSteps(entry))].map((step) => [step.id, step]));
  const references = new Map(referencesIn(tableOf(document)));
  const describe = (planned: PlannedStep): OutlineStep => {
    const step = steps.get(planned.id) as Step;
    const uses = 'sequence' in step.body ? step.body.sequence : references.get(placeKey(step.at));
    return {
      ...planned,
      label: show(step.label),
      source: sourceOf(scenario, step.at),
      uses: uses && canonicalName(uses),
      badges: badgesOf(step).map(show),
      facts: factsOf(step).map(([name, text]) => [name, show(text)]),
      children: planned.children.map(describe),
    };
  };
  return planOf(entry).map(describe);
}

/** The tasks and sequences as they were written, after inheritance. */
export function definitionsOf(scenario: OpenedScenario): Definition[] {
  if (!scenario.document) return [];
  const document = tableOf(scenario.document);
  const show = secretHider(document);
  const flatten = (node: Node, path: string[]): Fact[] => {
    if (node.kind === 'scalar') return [[path.join('.'), show(node)]];
    if (node.kind === 'list') return node.items.flatMap((item, index) => flatten(item, [...path, `${index + 1}`]));
    return entriesOf(node).flatMap((entry) => flatten(entry.node, [...path, entry.key]));
  };
  const declared = (kind: Definition['kind'], table: Node | undefined, lead: Fact[] = []): Definition[] =>
    entriesOf(tableAt(table)).map(({ key, keySpan, node }) => ({
      kind,
      name: key,
      source: sourceOf(scenario, keySpan),
      facts: [...lead, ...flatten(node, [])],
    }));
  const groups = entriesOf(tableAt(document, 'tasks'));
  return [
    ...groups.flatMap(({ key, node }) => declared('task', node, [['action', key]])),
    ...declared('sequence', document.fields.sequences),
  ];
}

const placeKey = ({ file, line, column }: Span): string => `${file}:${line}:${column}`;

/** A Program has its tasks expanded, so which task a step names is found from the step's place. */
function referencesIn(node: Node | undefined): [string, string][] {
  if (!node) return [];
  if (node.kind === 'scalar') return [[placeKey(node.span), node.text]];
  if (node.kind === 'list') return node.items.flatMap(referencesIn);
  const { task } = node.fields;
  const inner = Object.values(node.fields).flatMap(referencesIn);
  return task?.kind === 'scalar' ? [...inner, [placeKey(node.span), task.text]] : inner;
}

const badgesOf = ({ body, hosts, once, delegate, loop, when, retry, allowFailure }: Step): string[] =>
  [
    hosts && `on ${showText(hosts.selector)}`,
    hosts?.lockstep && 'lockstep',
    once && 'once',
    delegate && `delegated to ${showText(delegate.selector)}`,
    loop && 'loop',
    when && 'if',
    retry && 'retry',
    'ready' in body && 'keeps running',
    allowFailure && 'may fail',
  ].flatMap((badge) => badge || []);

function factsOf({ id: _id, name: _name, label: _label, body, retry, ...options }: Step): Fact[] {
  const inner = {
    steps: undefined,
    else: undefined,
    handlers: undefined,
    undo: undefined,
    onFail: undefined,
    finally: undefined,
    needs: undefined,
  };
  const fields = { ...body, ...options, retry: retry && { ...retry, onRetry: undefined }, ...inner };
  return Object.entries(fields).flatMap(([key, value]): Fact[] => {
    const [first, ...rest] = fieldLines({ [key]: value });
    const [, name, text] = /^(.*?): ?(.*)$/s.exec(first ?? '') ?? [];
    return name ? [[name, text || rest.map((line) => line.replace(/^ {2}(\| )?/, '')).join('\n')]] : [];
  });
}

import { bodyKeys } from '../../compiler/lower/steps/body.ts';
import type { StepNode } from '../../compiler/schema/nodes.ts';
import { tableAt } from '../../files/documents/build.ts';
import { entriesOf, type Node, scalarsIn } from '../../files/documents/node.ts';
import { own } from '../../values/operators.ts';
import { formsAlong, takesStep } from '../meanings/scenario/schema.ts';
import type { DocumentPath } from '../position/cursor.ts';
import { SymbolKind } from '../sdk.ts';
import type { OutlineHeading } from './heading.ts';

/** Of what each section names. */
const KINDS: Record<string, OutlineHeading['kind']> = {
  variables: SymbolKind.Variable,
  env: SymbolKind.Variable,
  tasks: SymbolKind.Function,
  sequences: SymbolKind.Function,
  imports: SymbolKind.Module,
};

export const scenarioHeadings = (document: Node): OutlineHeading[] =>
  entriesOf(tableAt(document))
    .filter(({ node }) => node.kind !== 'scalar')
    .map(({ key, keySpan, node }) => ({
      name: key,
      kind: SymbolKind.Namespace,
      at: keySpan,
      node,
      children: inSection(node, [key]),
    }));

function inSection(node: Node, path: DocumentPath): OutlineHeading[] {
  const [section = ''] = path;
  if (path.length === 1 && (section === 'variables' || section === 'tasks'))
    return entriesOf(tableAt(node)).flatMap((group) =>
      inSection(group.node, [section, group.key]).map((heading) => ({ ...heading, detail: group.key })),
    );
  if (node.kind !== 'table' || !formsAlong(path).some(({ additionalProperties }) => additionalProperties))
    return stepsWithin(node, path);
  return entriesOf(node).map(({ key, keySpan, node: named }) => ({
    name: key,
    kind: own(KINDS, `${section}`) ?? SymbolKind.Object,
    at: keySpan,
    node: named,
    children: stepsWithin(named, [...path, key]),
  }));
}

/** The steps of a list, or of a table's lists. Those of a handler stand under its key. */
function stepsWithin(node: Node, path: DocumentPath): OutlineHeading[] {
  if (node.kind === 'list')
    return takesStep([...path, 0]) ? node.items.map((item, index) => stepHeading(item, [...path, index])) : [];
  return entriesOf(tableAt(node)).flatMap(({ key, keySpan, node: inner }) => {
    const children = stepsWithin(inner, [...path, key]);
    if (children.length === 0 || key === 'steps' || key === 'parallel') return children;
    return { name: key, kind: SymbolKind.Event, at: keySpan, node: inner, children };
  });
}

function stepHeading(node: Node, path: DocumentPath): OutlineHeading {
  const step = tableAt(node);
  const [body] = step ? bodyKeys(step as StepNode) : [];
  const [name] = scalarsIn(step ? (step.fields.name ?? step.fields.task ?? step.fields.sequence) : node);
  return {
    name: name?.text ?? body ?? 'step',
    detail: name && body,
    kind: SymbolKind.Method,
    at: name?.span ?? step?.keys.get(body ?? '') ?? node.span,
    node,
    children: stepsWithin(node, path),
  };
}

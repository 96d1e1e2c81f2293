import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { makeTable } from '../../../../files/documents/build.ts';
import type { ScalarNode } from '../../../../files/documents/node.ts';
import { textNode, valueIn } from '../../go-template/document.ts';
import { render as renderPieces, textOf } from '../../go-template/render.ts';
import { orRefuse } from '../../go-template/scope.ts';
import { asText } from '../../go-template/values/convert.ts';
import { type GoValue, MISSING, typed, variableOf } from '../../go-template/values/value.ts';
import { method, regex } from '../../kit/expr.ts';
import { localPath } from '../context/folders.ts';
import { type WorkflowPlace, withNames } from '../context/place.ts';
import { scopeOf, templateFile } from '../context/scope.ts';
import type { WorkflowStep, WorkflowStepBody } from '../context/step.ts';
import { argumentsOf } from './arguments.ts';

/** The text is printed, kept as `result.output`, and written to a file if one is named. */
export function render(step: WorkflowStep): WorkflowStepBody {
  const { fields, place, at } = step;
  const args = argumentsOf(step, 'render', ['template', 'template_file', 'data', 'output', 'output_file']);
  const file = args.scalar('template_file');
  const template = file ?? args.scalar('template') ?? fields.required('do');
  const inner = withNames(place, { data: valueIn(args.get('data') ?? makeTable(at), scopeOf(place)) });
  const translate = (node: ScalarNode): GoValue => {
    const text = textOf(renderPieces(node, scopeOf(inner)));
    return file || isPath(node.text, place) ? templateFile(text, { at: node.span }, inner) : text;
  };
  const rendered = (template && orRefuse(scopeOf(place), template.span, () => translate(template))) ?? MISSING;
  const name = place.translation.freeName(`${step.name}_text`);
  const text = variableOf(name, { kind: 'text' });
  const destination = args.scalar('output') ?? args.scalar('output_file');
  const steps = [
    { set: new Map([[name, textNode(asText(rendered), template?.span ?? at)]]) },
    { description: 'Show the text', print: textNode(typed.text(method(text, 'replace', regex('\\n$', ''), '')), at) },
    ...(destination ? [{ write: { content: textNode(text, at), destination: localPath(destination, place) } }] : []),
  ];
  return { draft: { steps }, result: (key, run) => (key === 'output' ? run.variable(name, text) : undefined) };
}

/** One word that has a template's extension, names a file, or starts in a folder that is there. */
function isPath(template: string, { workflow }: WorkflowPlace): boolean {
  if (/\s/.test(template.replace(/\{\{.*?\}\}/gs, ''))) return false;
  const start = template.includes('{{') ? /^[^{/][^{]*\//.exec(template)?.[0] : template;
  return /\.(tmpl|tpl|gotmpl|template)$/.test(template) || (!!start && existsSync(resolve(workflow.folder, start)));
}

import { dirname } from 'node:path';
import type { ScalarNode } from '../../../../files/documents/node.ts';
import { textIn, textNode, valueIn } from '../../go-template/document.ts';
import { choice } from '../../go-template/values/combine.ts';
import { asText, joined } from '../../go-template/values/convert.ts';
import { constant, typed } from '../../go-template/values/value.ts';
import { method, regex } from '../../kit/expr.ts';
import { type Draft, template } from '../../kit/native.ts';
import type { OrchstepWorkflow } from '../workflow/load.ts';
import type { WorkflowPlace } from './place.ts';
import { scopeOf } from './scope.ts';

/** OrchStep works in the workflow's folder. This is that folder, if the run can reach it and does not start there. */
function otherFolder({ translation: { context } }: WorkflowPlace): string | undefined {
  const folder = dirname(context.path);
  return context.runsInPlace && folder !== context.files.cwd ? folder : undefined;
}

/** A path that starts in the workflow's folder, unless it is absolute. */
export function localPath(path: ScalarNode, place: WorkflowPlace): Draft {
  const folder = otherFolder(place);
  if (!folder) return textIn(path, scopeOf(place));
  const text = asText(valueIn(path, scopeOf(place)));
  // An empty path stays empty, and so still fails its step.
  const staysAsItIs = typed.boolean(method(regex('^([/~]|$)', ''), 'test', text));
  return textNode(choice(staysAsItIs, text, joined([constant(`${folder}/`), text])), path.span);
}

const workflowFolder = ({ fields, imported }: OrchstepWorkflow): ScalarNode | undefined =>
  fields.scalar('dir') ?? (imported && workflowFolder(imported.by));

/** Where a command starts. The nearest `dir` wins whole, so it goes on each command: our `cwd`s would add up. */
export function folderOf(place: WorkflowPlace, own?: ScalarNode): Draft {
  const [written, folder] = [own ?? place.folder ?? workflowFolder(place.workflow), otherFolder(place)];
  return written ? localPath(written, place) : folder && template(folder);
}

import type { Node, TableEntry } from '../../../files/documents/node.ts';
import { mistake, unsupported } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { expression, textOf } from '../python/render.ts';
import { call, type PythonValue, variable } from '../python/values/code.ts';
import { STR } from '../python/values/kinds.ts';
import { joined } from '../python/values/operations.ts';
import { type Artifact, piecesIn, type SflowWorkflow, scopeOf, textIn } from './workflow.ts';

/** A path on this machine, or a file made from `content` in the run's output folder. */
export function readArtifact({ node }: TableEntry<Node>, workflow: SflowWorkflow): Artifact {
  const fields = new Fields(node, 'an artifact', ['name', 'description', 'uri', 'content'], workflow.diagnostics);
  const uri = fields.scalar('uri') ?? mistake('an artifact needs `uri`', 'write fs://PATH or file://PATH', node.span);
  const content = fields.scalar('content');
  const [scheme] =
    /^(?:fs|file):\/\//.exec(uri.text) ??
    unsupported(
      'artifact that is not at an fs:// or file:// address',
      'fetch it in a task, and name its path in a variable',
      uri.span,
    );
  const path = (): PythonValue => {
    const [first, ...rest] = piecesIn(uri, scopeOf(workflow));
    const start = first && 'text' in first ? first.text.slice(scheme.length) : '';
    const written = textOf([{ text: start, start: 0, length: 0 }, ...rest]);
    const isInOutput = content && !start.startsWith('/') && start !== '';
    return isInOutput
      ? joined([variable('sflow_workflow_output_dir', STR), '/', written])
      : call('abspath', STR, written);
  };
  return {
    path,
    writing: () =>
      content && { write: { content: textIn(content, scopeOf(workflow)), destination: expression(path()) } },
  };
}

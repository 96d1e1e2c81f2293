import type { Node, TableEntry } from '../../../files/documents/node.ts';
import { mistake, unsupported } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { isIdentifier } from '../kit/names.ts';
import { bareExpression, type Draft, nativeTable } from '../kit/native.ts';
import { expression } from '../python/render.ts';
import { call, choice, infix, method, type PythonValue, pattern, variable } from '../python/values/code.ts';
import { BOOL, STR } from '../python/values/kinds.ts';
import { joined, negated } from '../python/values/operations.ts';
import { RUN_FOLDER } from './folders.ts';
import { renderedIn, textIn } from './templates.ts';
import { type Artifact, lateValue, type SflowWorkflow } from './workflow.ts';

const LOCAL = /^(?:fs|file):\/\//;
const FETCHED = /^(?:https?|hf|huggingface|docker):/;
const WAY_ROUND = 'fetch it in a task, and name its path in a variable';

const matches = (text: PythonValue, shape: RegExp): PythonValue => method(pattern(shape), 'test', BOOL, text);

export const isLocal = (uri: PythonValue): PythonValue => matches(uri, LOCAL);

/** A path on this machine, a file made from `content`, or an address that tasks are given as it is. */
export function readArtifact({ key, keySpan, node }: TableEntry<Node>, workflow: SflowWorkflow): Artifact {
  const fields = new Fields(node, 'an artifact', ['name', 'description', 'uri', 'content'], workflow.diagnostics);
  const written =
    fields.scalar('uri') ?? mistake('an artifact needs `uri`', 'write fs://PATH or file://PATH', node.span);
  const content = fields.scalar('content');
  if (FETCHED.test(written.text)) unsupported('artifact that has to be fetched', WAY_ROUND, written.span);

  const isInput = (): boolean => {
    const { lateReads } = workflow;
    renderedIn(written, workflow);
    return workflow.lateReads === lateReads && isIdentifier(key) && !workflow.variables.has(key);
  };
  const uri = (): PythonValue =>
    isInput() ? variable(key, STR) : lateValue(workflow, [key, 'uri'], () => renderedIn(written, workflow));
  // `--artifact NAME=fs://…` takes a file that exists in place of the content.
  const isWritten = (): PythonValue =>
    infix(matches(uri(), /^file:/), '||', infix(uri(), '===', renderedIn(written, workflow)));
  const path = (): PythonValue => lateValue(workflow, [key, 'path'], () => pathOf(uri(), content && isWritten()));
  return {
    uri,
    path,
    input: () =>
      isInput()
        ? nativeTable({ description: fields.scalar('description'), default: textIn(written, workflow) }, keySpan)
        : undefined,
    preparing: () =>
      content
        ? {
            when: bareExpression(isWritten().expr),
            write: { content: textIn(content, workflow), destination: expression(path()) },
          }
        : warningIfAbsent(key, uri(), path()),
  };
}

function pathOf(uri: PythonValue, isWritten: PythonValue | undefined): PythonValue {
  const encoded = method(uri, 'replace', STR, pattern(/^(?:fs:\/\/|file:\/\/(?:localhost(?=\/))?)/), '');
  const path = choice(matches(encoded, /%[\da-f]{2}/i), call('decodeURIComponent', STR, encoded), encoded);
  const inWorkspace = call('abspath', STR, path);
  const local = isWritten
    ? choice(infix(isWritten, '&&', negated(matches(path, /^\//))), joined([RUN_FOLDER, '/', path]), inWorkspace)
    : inWorkspace;
  const refusal = call('fail', STR, joined([uri, ` is not fetched: ${WAY_ROUND}`]));
  return choice(isLocal(uri), local, choice(matches(uri, FETCHED), refusal, uri));
}

const warningIfAbsent = (name: string, uri: PythonValue, path: PythonValue): Draft => ({
  when: bareExpression(infix(isLocal(uri), '&&', negated(call('exists', BOOL, path))).expr),
  print: { text: expression(joined([`warning: the artifact ${name} is not at `, path])), stderr: true },
});

import { makeScalar } from '../../../files/documents/build.ts';
import type { ScalarNode } from '../../../files/documents/node.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { mistake } from '../kit/faults.ts';
import { joinLines } from '../kit/scalars.ts';
import type { ShellCommand } from '../python/command.ts';
import type { TextOrValue } from '../python/render.ts';
import { call, choice, method, type PythonValue, pattern, variable } from '../python/values/code.ts';
import { BOOL, STR } from '../python/values/kinds.ts';
import { joined, text } from '../python/values/operations.ts';
import { sweptValue } from './replicas.ts';
import { taskContext } from './shares.ts';
import { piecesIn } from './templates.ts';
import type { SflowTask, SflowWorkflow } from './workflow.ts';

const SHELL_CODE = /\$[\w{(]|`|(?:^|\s)(?:&&|\|\|?|2?>|<)/;

/** The lines of a task as one command, whose positions lead back to each line. */
export function shellScript(task: SflowTask, shell: ShellCommand, workflow: SflowWorkflow): ScalarNode {
  const read = linesOf(task, workflow);
  const outlines = read.map(({ pieces }) => pieces.map((piece) => ('text' in piece ? piece.text : 'x')).join(''));
  const lines = read.flatMap(({ node, pieces }, index) => {
    const [before, after] = [
      [...outlines.slice(0, index), ''],
      ['', ...outlines.slice(index + 1)],
    ].map((texts) => texts.join('\n'));
    return workflow.reporting(node.span, () => shell.translate(pieces, node, before, after)) ?? [];
  });
  const at = task.fields.get('script')?.span ?? task.at;
  return joinLines(lines.some((line) => line.text.trim()) ? lines : [makeScalar(':', at)], at);
}

/** A value cannot be quoted for its place in Python, so only one that is harmless anywhere may go in. */
export function pythonScript(task: SflowTask, workflow: SflowWorkflow): PythonValue {
  const harmless = (value: PythonValue): PythonValue =>
    choice(
      method(pattern(/^[\w@%+=:,./-]*$/), 'test', BOOL, value),
      value,
      call('fail', STR, `a value in the script of ${task.name} could be Python code: read it from os.environ`),
    );
  const lines = linesOf(task, workflow).map(({ pieces }) =>
    pieces.map((piece) => ('text' in piece ? piece.text : harmless(text(piece.value)))),
  );
  return joined(lines.flatMap((line, index) => (index > 0 ? ['\n', ...line] : line)));
}

function linesOf(task: SflowTask, workflow: SflowWorkflow): { node: ScalarNode; pieces: TextOrValue[] }[] {
  const script =
    task.fields.get('script') ?? mistake('a task needs `script`', 'list its commands under `script`', task.at);
  return (script.kind === 'list' ? script.items : [script]).flatMap(
    (node) =>
      workflow.reporting(node.span, () => {
        if (node.kind !== 'scalar')
          mistake(
            'a line of `script` must be text',
            'YAML takes a colon and a space for a table: put the line in quotes',
          );
        const place = { task: taskContext(workflow), variable: (name: string) => inScript(name, node, task, workflow) };
        return [{ node, pieces: piecesIn(node, workflow, place) }];
      }) ?? [],
  );
}

/** A replica's own value of a swept variable. Warns wherever sflow would make something else of a variable. */
function inScript(name: string, line: ScalarNode, task: SflowTask, workflow: SflowWorkflow): PythonValue | undefined {
  const warn = (message: string, help: string): void => workflow.diagnostics.report(differs(message, help), line.span);
  const domain = task.replicas?.domains.get(name);
  if (domain)
    warn(
      `${name} is the replica's own value here, but in sflow every replica gets its \`value\``,
      `write \${${name}}, which is the replica's own in both`,
    );
  else if (SHELL_CODE.test(workflow.variables.read(name).plainText ?? ''))
    warn(`${name} stays text here, but sflow runs the shell code in it`, 'write that code in the script');
  return domain && sweptValue(variable(name, domain.kind.of), domain.kind);
}

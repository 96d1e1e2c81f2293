import { regex } from '../kit/expr.ts';
import { unlessEmpty } from '../kit/native.ts';
import { templateAt } from '../kit/template.ts';
import { ShellCommand } from '../python/command.ts';
import { printing } from '../python/render.ts';
import { choice, field, infix, literal, method, type PythonValue, table } from '../python/values/code.ts';
import { INT, STR } from '../python/values/kinds.ts';
import { type ActionRequest, argumentsOf, type BrokerAction } from './action.ts';
import { durationIn } from './limits.ts';
import { noteWrite } from './scenario.ts';
import { piecesIn, textIn, valueIn } from './templates.ts';

// A step's record drops the newlines that end its output, and Broker keeps them. So the shell prints a mark after them.
const PRINT_END_MARK = `trap "printf '\\\\036'" EXIT\n`;
const END_MARK = regex('\\x1e$', '');

const TIMED_OUT = 124;

export function localExec(request: ActionRequest): BrokerAction {
  const { scope, scenario, wantsOutput } = request;
  const fields = argumentsOf(request, ['command', 'cwd', 'env', 'timeout', 'stream']);
  const [command, cwd] = [fields.required('command'), fields.scalar('cwd')];
  const timeout = durationIn(fields.scalar('timeout'), scope);
  const isHidden = wantsOutput && !fields.flag('stream');
  const shell = new ShellCommand(scenario.translation.diagnostics);
  const code = command && shell.translate(piecesIn(command, scope), command);
  const env = fields.scalarEntries('env').map(({ key, node }) => [key, printing(valueIn(node, scope))] as const);
  noteWrite(scenario);
  const output = (record: PythonValue): PythonValue => {
    const [stdout, status] = [field(record, 'stdout', STR), field(record, 'exit_code', INT)];
    return table(
      Object.entries({
        stdout: isHidden ? method(stdout, 'replace', STR, END_MARK, '') : stdout,
        stderr: field(record, 'stderr', STR),
        status: timeout ? choice(infix(status, '===', TIMED_OUT), literal(-1), status) : status,
      }),
    );
  };
  return {
    step: {
      variables: unlessEmpty(shell.variables),
      env: unlessEmpty(new Map(env)),
      cwd: cwd && textIn(cwd, scope),
      local: {
        command: code && isHidden ? templateAt(code.span, PRINT_END_MARK, code) : code,
        shell: 'sh',
        errexit: false,
      },
      timeout,
      capture: isHidden ? '_' : undefined,
      // A bad status is for the scenario to judge, unless nothing looks at it.
      allow_failure: wantsOutput || undefined,
    },
    output,
  };
}

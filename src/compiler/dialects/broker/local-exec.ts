import type { Expr } from '../../../program/index.ts';
import { regex } from '../kit/expr.ts';
import { bareExpression, type DraftTable, unlessEmpty } from '../kit/native.ts';
import { templateAt } from '../kit/template.ts';
import { ShellCommand } from '../python/command.ts';
import { printing } from '../python/render.ts';
import { choice, code, field, infix, literal, method, type PythonValue, table } from '../python/values/code.ts';
import { BOOL, INT, STR } from '../python/values/kinds.ts';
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
  const script = command && shell.translate(piecesIn(command, scope), command);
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
        command: script && isHidden ? templateAt(script.span, PRINT_END_MARK, script) : script,
        shell: 'sh',
        errexit: false,
      },
      timeout,
      capture: isHidden ? '_' : undefined,
      // A bad status is for the scenario to judge, unless nothing looks at it.
      allow_failure: wantsOutput || undefined,
      'on-fail': wantsOutput ? [demandStart(scenario.translation.builtinValue('error'))] : undefined,
    },
    output,
    hasOwnSurroundings: cwd !== undefined || env.length > 0,
  };
}

/** A command that never started has no status to judge. Only the message tells that from an exit code of 1. */
function demandStart(error: Expr): DraftTable {
  const cause = field(code(error), 'message', STR);
  const says = (words: string): PythonValue => method(cause, 'startsWith', BOOL, words);
  const hasRun = infix(says('the command exited with code '), '||', says('timed out after '));
  return { assert: { that: bareExpression(hasRun.expr), message: 'the command could not be started' } };
}

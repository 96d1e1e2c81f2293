import { itemsOf, type ListNode, type ScalarNode } from '../../../files/documents/node.ts';
import type { Command, CommandAction } from '../../../program/index.ts';
import { hasSeveralLines, spansLines } from '../../../program/several-lines.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import { compileScript } from '../../shell/index.ts';
import type { CommandPiece } from '../../shell/source.ts';
import { flagOf, maybeText, nonEmpty } from '../bindings.ts';
import { ANY_ENV_NAME, type Place } from '../context.ts';
import { isDeclared } from '../imported-names.ts';
import { lowerArgument, lowerLocalPath, lowerPath } from '../paths.ts';
import { piecesOf } from '../templates/splice.ts';
import { type ActionNode, rejectBoth, rejectIdle, reportMissing } from './fields.ts';

type CommandNode = ActionNode<'local'> & ActionNode<'remote_sudo'>;

const POSIX_LIKE_SHELL = /^(\S*\/)?(env |busybox )?(ba|da|a|k|mk|z)?sh(\s|$)/;

export function lowerCommandAction(
  action: CommandAction['action'],
  node: CommandNode,
  place: Place,
): CommandAction | undefined {
  const { command, script, shell, errexit, ok_codes, detach, user, interactive } = node.fields;
  rejectBoth(node, 'command', 'script', 'keep one: `command` is the code itself, `script` a file that holds it', place);
  rejectBoth(node, 'detach', 'interactive', 'a detached command has no terminal', place);
  rejectBoth(node, 'detach', 'ok_codes', 'the step does not wait for a detached command', place);
  if (command?.kind === 'list')
    rejectIdle(node, 'shell', 'a command written as text, since a list runs without a shell', place);
  if (command?.kind !== 'scalar') rejectIdle(node, 'errexit', 'a command written as text', place);
  const lowered: Command | undefined = command
    ? lowerCommand(command, place, { shell: shell?.text, hasErrexit: errexit !== undefined })
    : script && { form: 'file', file: lowerLocalPath(script, place) };
  if (!lowered) return reportMissing(action, ['command', 'script'], node, place);
  return {
    action,
    command: lowered,
    shell: shell?.text,
    errexit: errexit ? flagOf(errexit) : hasSeveralLines(lowered) || undefined,
    okCodes: nonEmpty(itemsOf(ok_codes).map(({ value }) => Number(value))),
    detach: detach && lowerPath(detach, place),
    user: maybeText(user, place),
    interactive: flagOf(interactive),
  };
}

export function lowerCommand(
  node: ScalarNode | ListNode<ScalarNode>,
  place: Place,
  { shell, hasErrexit }: { shell?: string; hasErrexit?: boolean } = {},
): Command {
  const { lowering } = place;
  const isEmpty = node.kind === 'list' ? node.items.length === 0 && !node.damaged : node.text.trim() === '';
  if (isEmpty)
    lowering.report(messages.badValue('the command is empty', 'write a command, or remove the step'), node.span);
  if (node.kind === 'list') return lowerListForm(node, place);
  const pieces = piecesOf(node, place, 'code');
  if (shell !== undefined && !POSIX_LIKE_SHELL.test(shell)) return foreignCode(pieces, shell, place);
  const hasEnvFiles = lowering.document.fields.env_files !== undefined || place.env.has(ANY_ENV_NAME);
  const options = {
    errexit: hasErrexit || spansLines(pieces.map((piece) => ('text' in piece ? piece.text : '_'))),
    hasOtherGrammar: /[kz]sh\b/.test(shell ?? ''),
    isPosixOnly: /^(\S*\/)?(env )?(da)?sh(\s|$)/.test(shell ?? ''),
    keepsRunning: place.keepsRunning,
    isScenarioVariable: (name: string) => isDeclared(name, node.span, place),
    // What an env file sets is not known yet, and its names are in capitals.
    envSets: (name: string) => place.env.has(name) || (hasEnvFiles && name === name.toUpperCase()),
  };
  const { script, sites } = compileScript(pieces, options, lowering.diagnostics);
  for (const { expr, expected } of sites) lowering.expect(expr, expected);
  return { form: 'shell', script };
}

function lowerListForm({ items }: ListNode<ScalarNode>, place: Place): Command {
  const [program] = items;
  if (program && /^[\w.-]+ /.test(program.text)) place.lowering.report(messages.commandsInList(), program.span);
  return { form: 'list', words: items.map((word) => lowerArgument(word, place)) };
}

function foreignCode(pieces: CommandPiece[], shell: string, { lowering }: Place): Command {
  const script = pieces.map((piece) => {
    if ('text' in piece) return piece.text;
    if (piece.modifier !== 'raw') lowering.report(messages.holeForInterpreter(shell), piece.at);
    return { value: lowering.expect(piece.value, 'text'), place: 'raw' as const };
  });
  return { form: 'shell', script };
}

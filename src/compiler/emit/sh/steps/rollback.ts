import type { RecordNeeds } from '../../../../program/index.ts';
import type { StoredStep } from '../../../../program/procedures.ts';
import { isOpaqueCommand } from '../../../../program/undo.ts';
import type { Code } from '../expressions/code.ts';
import { quote } from '../words.ts';
import type { Parts } from './parts.ts';

/** The parts that templates/sh/records calls. A program that keeps no records has none of them. */
export function rollbackParts(step: StoredStep, code: Code): Parts {
  if (!code.script.names.keepsRecords) return {};
  const { rollback, loop, allowFailure, recordNeeds } = step;
  const line = (text: string | false | undefined): Parts[string] => (text ? () => code.line(text) : undefined);
  const endsLoop = loop && !loop.maxParallel && !allowFailure;
  return {
    watch: line(watcherOf(step)),
    rollback: line(rollback && (endsLoop ? 'roll_back_step with_loop' : 'roll_back_step')),
    hold: line(step.once && 'hold_shared_step'),
    rollback_all: line(rollback === 'all' && 'shift; roll_back_fleet "$@"'),
    resolved_undo: line(recordNeeds && resolving(recordNeeds, step.isRepeated ? 'run_this_handler' : '"$_step" undo')),
  };
}

function watcherOf({ body, changedWhen }: StoredStep): string | undefined {
  if (isOpaqueCommand(body)) return changedWhen ? 'watch_command judged' : 'watch_command';
  if (body.action === 'write' || body.action === 'sftp_copy') return 'watch_scripts files';
  return body.action === 'operation' ? 'watch_scripts' : body.action === 'commit' ? 'watch_commit' : undefined;
}

function resolving({ lines, isPossible }: RecordNeeds, command: string): string {
  const needs = quote(lines.map((line) => `${line}\n`).join(''));
  return isPossible ? `resolve_steps ${needs} ${command}` : `_r=${needs}`;
}

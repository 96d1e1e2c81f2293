import { dirname, join } from 'node:path';
import type { Expr } from '../../../../program/index.ts';
import type { DialectContext } from '../../dialect.ts';
import { binary, call, conditional, list, member, method, spread, table, unary, variable } from '../../kit/expr.ts';
import { bareExpression, type Draft, type DraftTable, template } from '../../kit/native.ts';
import { placeholder } from '../../kit/template.ts';

const FILE_NAME = '.plexr_state.json';
const INPUT = 'state_file';
const RECORD = 'record_finished_step';

const path = variable(INPUT);
const exists = call('exists', path);
// It is read at each use and held in no variable, so that `--only` and `--skip` can leave out any step.
const saved = call('parseJson', call('readFile', path));
const finished = member(saved, 'completed_steps');

/** The file in which Plexr keeps the ids of finished steps. Either program can go on from what the other wrote. */
export class StateFile {
  constructor(
    private readonly planName: string,
    private readonly planVersion: string,
    private readonly context: DialectContext,
  ) {}

  get input(): [string, DraftTable] {
    const { runsInPlace, path: plan } = this.context;
    const preset = template(runsInPlace ? join(dirname(plan), FILE_NAME) : FILE_NAME);
    return [INPUT, { type: 'path', description: 'Where finished steps are recorded', default: preset }];
  }

  /** Writing first shows that the file cannot be written before a step has run that would go unrecorded. */
  get opening(): DraftTable[] {
    const owner = member(saved, 'setup_name');
    const warning = template(
      'warning: steps are skipped by their ids in ',
      path,
      ', which another plan began: ',
      owner,
    );
    return [
      {
        description: 'Open the state file',
        error_message: template(
          'cannot use ',
          path,
          ': mend it, remove it to start again, or give another with --var state_file',
        ),
        steps: [
          writing(conditional(exists, saved, this.#fresh)),
          {
            description: 'Tell of another plan',
            when: bareExpression(binary(owner, '!==', this.planName)),
            print: { text: warning, stderr: true },
          },
        ],
      },
    ];
  }

  get sequences(): DraftTable {
    const id = variable('id');
    const withStep = table([
      [spread(conditional(exists, saved, this.#fresh))],
      ['updated_at', call('now')],
      ['completed_steps', conditional(exists, list([spread(finished), id]), list([id]))],
      ['current_step', id],
    ]);
    return { [RECORD]: { private: true, inputs: { id: {} }, steps: [writing(withStep)] } };
  }

  isUnfinished(id: string): Draft {
    return bareExpression(unary('!', binary(exists, '&&', method(finished, 'includes', id))));
  }

  /** A block that does the work and records it, unless an earlier run has. */
  once(id: string, work: DraftTable[]): DraftTable {
    return { when: this.isUnfinished(id), steps: [...work, { sequence: RECORD, with: { id: template(id) } }] };
  }

  get #fresh(): Expr {
    const os = this.context.builtinValue('os');
    return table([
      ['setup_name', this.planName],
      ['setup_version', this.planVersion],
      ['platform', conditional(binary(os, '===', 'macos'), 'darwin', os)],
      ['started_at', call('now')],
      ['completed_steps', list([])],
    ]);
  }
}

const writing = (state: Expr): DraftTable => ({
  description: 'Save the state',
  write: { content: template(call('toJson', state, 2)), destination: template(placeholder(INPUT)), mode: '0600' },
});

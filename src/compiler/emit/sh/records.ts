// What a shell bundle needs in order to take changes back. The runtime is in templates/sh/records.

import { operationNamed } from '../../../operations/all.ts';
import { operationsForReversals } from '../../../operations/reversals.ts';
import type { Input } from '../../../program/index.ts';
import { traitsOf } from '../../../program/traits.ts';
import { delegateSelectors, neededByHosts, secretNames } from '../../../program/undo.ts';
import { inputsOf, stepsIn } from '../../../program/walk.ts';
import { defineOperation } from './actions/operation.ts';
import type { Code } from './expressions/code.ts';
import { defineGivenInput } from './given-inputs.ts';
import { quote, slotOf } from './words.ts';

export function emitRecordsSetup(code: Code): void {
  const { script } = code;
  const { program } = script;
  code.line('_with_records=with_records');
  script.define('load_reversing_operation', 'The operations that a reversal may name.', (inner) => {
    for (const name of operationsForReversals(program))
      inner.part(name, () => inner.line(defineOperation(name, inner)));
    inner.part('*', () => inner.line('return 1'));
  });
  if (program.history) emitHistorySetup(program.history.keep, code);
}

function emitHistorySetup(keep: number, code: Code): void {
  const { script } = code;
  const { program } = script;
  const usesRoot = stepsIn(...program.entries).some(({ body }) => traitsOf(body).sudo === true);
  const suspect = usesRoot ? 'root' : "''";
  const visit = script.define('visit_scenario_history', '', (inner) => inner.line(`visit_history ${suspect}`));
  if (program.product) {
    const refuse = script.define('check_versions', '', (inner) =>
      inner.run('refuse_downgrades', suspect, ...delegateSelectors(program).map(quote)),
    );
    code.line(`_refuse_downgrades=${refuse}`);
  }
  code.line(`_history_keep=${keep} _visit_history=${visit} _secret_names=${quote(secretNames(program).join(' '))}`);
  code.line('_describe_run=describe_run');

  script.define('list_plain_inputs', 'What a history tells of each entry point.', (inner) => {
    const tell = ({ name, written, secret }: Input): void => {
      if (!secret) inner.line(`plain_input ${slotOf(name)} ${quote(written)}`);
    };
    for (const entry of program.entries)
      inner.part(quote(entry.name ?? ''), () => [...program.inputs, ...inputsOf(entry)].forEach(tell));
  });
  script.define('settle_inputs_for_hosts', '', (inner) =>
    inner.line(
      ['settle_inputs', ...neededByHosts(program).inputs.map((input) => `0:${defineGivenInput(input, script)}`)].join(
        ' ',
      ),
    ),
  );
  script.define('declared_secret', '', (inner) => {
    const secrets = [...program.entries.flatMap(inputsOf), ...program.inputs].filter(({ secret }) => secret);
    for (const [name, input] of new Map(secrets.map((each) => [each.name, each])))
      inner.part(quote(name), () => inner.line(`_r=${defineGivenInput({ ...input, optional: false }, script)}`));
    inner.part('*', () => inner.line('return 1'));
  });
  const known = operationsForReversals(program).flatMap((name) => [
    `operation ${name}`,
    ...Object.keys(operationNamed(name).fields).map((field) => `field ${name}.${field}`),
  ]);
  script.define('list_known_operations', '', (inner) => inner.line(`_r=${quote(known.join('\n'))}`));
}

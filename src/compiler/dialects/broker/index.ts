import type { Node } from '../../../files/documents/node.ts';
import type { Dialect } from '../dialect.ts';

const ACTION =
  /^(checkout|checkin|ssh|scp|sftp|execute|provider_info|inventory|output|assert|local_exec|exit|run_scenarios)$/;

function isBrokerStep(step: Node): boolean {
  const action = step.kind === 'table' ? step.fields.action : undefined;
  return step.kind === 'table' && action?.kind === 'scalar' && (ACTION.test(action.text) || step.keys.has('arguments'));
}

export const broker: Dialect = {
  name: 'broker',
  recognises: ({ fields: { version, _spec_ver: format, steps } }) =>
    (version === undefined || format !== undefined) &&
    steps?.kind === 'list' &&
    steps.items.filter(isBrokerStep).length * 2 > steps.items.length,
  commandLine: {
    inputsAsFlags: true,
    refused: {
      '--background': 'start the run with nohup and &, and give it --log-file FILE',
      '--config.':
        "write it under `config` in the file, or set Broker's own variable, as in BROKER_CONTAINER__RUNTIME=docker",
    },
  },
  load: () => import('./translate.ts'),
};

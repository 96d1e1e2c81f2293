import { tableAt } from '../../../read/build.ts';
import type { ScalarNode } from '../../../read/node.ts';
import { data, holeFor, text } from '../../go-template/document.ts';
import { goDuration } from '../../go-template/duration.ts';
import { command } from '../../go-template/shell/command.ts';
import { type Code, js } from '../../go-template/values/code.ts';
import { asText } from '../../go-template/values/convert.ts';
import { field, type Space } from '../../go-template/values/term.ts';
import { type DraftTable, unlessEmpty } from '../../kit/native.ts';
import { type Place, scopeOf } from '../place.ts';
import type { Body, Step } from '../steps/body.ts';
import { quantity } from '../steps/failure.ts';
import { envOf } from '../steps/step.ts';
import { argumentsOf } from './index.ts';

/** Output that is JSON or YAML, as data. Plain text has no fields. */
export function dataObject(output: Code): Space {
  const parsed = js.maybe`parseYaml(${asText(output)}, null)`;
  return {
    name: 'data_object',
    get: (key) => field(parsed, key),
    whole: () => js.maybe`[${parsed}].find(_data => typeof _data === "object")`,
  };
}

export const commandResult: Body['result'] = (key, source) => {
  if (key === 'data_object') return dataObject(source.slot('stdout', { kind: 'text' }));
  return ['output', 'stdout', 'stderr'].includes(key)
    ? source.slot(key === 'stderr' ? key : 'stdout', { kind: 'text' })
    : undefined;
};

export function shell(step: Step): Body {
  const { fields, place } = step;
  const args = argumentsOf(step, 'shell', [
    'cmd',
    'command',
    'type',
    'shell',
    'timeout',
    'dir',
    'cwd',
    'workdir',
    'working_dir',
    'env',
    'stdin',
  ]);
  const code = fields.scalar('do') ?? args.scalar('cmd') ?? args.scalar('command') ?? fields.required('do');
  const type = (args.scalar('type') ?? args.scalar('shell'))?.text;
  const [folder, stdin] = [
    args.scalar('dir') ?? args.scalar('cwd') ?? args.scalar('workdir') ?? args.scalar('working_dir'),
    args.scalar('stdin'),
  ];
  const scope = scopeOf(place);
  const env = unlessEmpty(envOf(tableAt(args.get('env')), place));
  const draft = {
    local: code && command(code, scope, step.variables, type && !/^(gosh|shell)$/.test(type) ? type : undefined),
    ...(env && { env: new Map([...envOf(tableAt(fields.get('env')), place), ...env]) }),
    cwd: folder && text(folder, scope),
    stdin: stdin && text(stdin, scope),
    timeout: quantity(args.scalar('timeout'), place),
  };
  return { draft, result: commandResult };
}

const SECONDS = '{ ms: 0.001, s: 1, m: 60, h: 3600 }';

export function sleep(duration: ScalarNode, place: Place): DraftTable {
  const value = asText(data(goDuration(duration), scopeOf(place)));
  const [, amount, unit = 's'] = /^([\d.]+)(ms|s|m|h)?$/.exec(String(value.constant)) ?? [];
  if (amount) return { local: `sleep ${(Number(amount) * ({ ms: 1, s: 1000, m: 60_000 }[unit] ?? 3_600_000)) / 1000}` };
  return {
    local: `sleep ${holeFor(js.number`parseFloat(${value}) * ${SECONDS}[${value}.match("[a-z]+$")?.[0] ?? "s"]`)}`,
  };
}

export function wait(step: Step): Body {
  const duration = argumentsOf(step, 'wait', ['duration']).scalar('duration') ?? step.fields.required('do');
  return { draft: duration ? sleep(duration, step.place) : { steps: [] } };
}

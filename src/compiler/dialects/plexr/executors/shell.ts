import { dirname, join, relative } from 'node:path';
import type { ScalarNode } from '../../../../files/documents/node.ts';
import { differs } from '../../../diagnostics/catalogue/dialects.ts';
import type { DialectContext } from '../../dialect.ts';
import { binary } from '../../kit/expr.ts';
import { bareExpression, type Draft, type DraftTable, template } from '../../kit/native.ts';
import { templateAt } from '../../kit/template.ts';
import { findFile } from './find-file.ts';
import { type ExecutorStep, filled } from './read-step.ts';

/** Plexr takes no other, whatever the executor or the script's first line says. */
const BASH = '/bin/bash';
const OWN_PATH = /BASH_SOURCE|\$\{0%|\b(?:dirname|readlink|realpath)\b[^\n$]*\$\{?0/;

export const shellExecutor =
  (planDirectory: ScalarNode | undefined, context: DialectContext) =>
  ({ files, workDirectory = filled(planDirectory) }: ExecutorStep): DraftTable[] =>
    files
      .filter(({ platform }) => platform?.text !== 'windows')
      .map(({ path, platform, timeout }) => ({
        description: path.text,
        when: platform && isOn(platform.text, context),
        cwd: workDirectory && template(workDirectory.text),
        local: command(path, workDirectory?.text ?? '', context),
        timeout,
      }));

const isOn = (platform: string, { builtinValue }: DialectContext): Draft =>
  bareExpression(binary(builtinValue('os'), '===', platform === 'darwin' ? 'macos' : platform));

/** A script travels in a bundle and runs as a copy, unless it must run where it lies. */
function command(path: ScalarNode, workDirectory: string, context: DialectContext): Draft {
  const { files, diagnostics } = context;
  const inPlace = (reason: string, help: string): Draft => {
    diagnostics.report(
      differs(`${reason}, so it is run from the working directory and no bundle carries it`, help),
      path.span,
    );
    return [BASH, '--', template(path.text)];
  };
  const found = findFile([join(workDirectory, path.text), path.text], context);
  if (!found) return inPlace(`there is no ${path.text} yet`, 'check the path, unless an earlier step makes the file');
  if (OWN_PATH.test(files.read(found, path.span)?.text ?? ''))
    return inPlace(`${path.text} looks for its own folder`, 'bring that folder along with a bundle');
  return { script: templateAt(path.span, relative(dirname(context.path), found)), shell: BASH };
}

import { itemsOf } from '../../../files/documents/node.ts';
import type { FetchAction, UploadAction, WriteAction } from '../../../program/index.ts';
import { flagOf, nonEmpty } from '../bindings.ts';
import type { Place } from '../context.ts';
import { lowerLocalPath, lowerPath } from '../paths.ts';
import { lowerTemplateFile } from '../template-file.ts';
import { lowerOutput, lowerText } from '../values.ts';
import { type ActionNode, rejectBoth, reportMissing } from './fields.ts';
import { lowerFileOptions } from './file-options.ts';
import { warnOfLocalWrite } from './local-write.ts';
import { lowerValidate } from './validate.ts';

type TransferNode = ActionNode<'sftp_fetch'>;

export function lowerUpload(node: ActionNode<'sftp_copy'>, place: Place): UploadAction | undefined {
  const { source, embed } = node.fields;
  const common = lowerTransfer('sftp_copy', node, place);
  if (!common || !source) return undefined;
  return {
    action: 'sftp_copy',
    source: lowerLocalPath(source, place),
    ...common,
    embed: embed && embed.value === true,
    validate: lowerValidate(node.fields.validate, place),
    delete: flagOf(node.fields.delete),
  };
}

export function lowerFetch(node: TransferNode, place: Place): FetchAction | undefined {
  const { source } = node.fields;
  const common = lowerTransfer('sftp_fetch', node, place);
  return common && source && { action: 'sftp_fetch', source: lowerPath(source, place), ...common };
}

function lowerTransfer(
  action: string,
  node: TransferNode,
  place: Place,
): Omit<FetchAction, 'action' | 'source'> | undefined {
  const { source, destination, exclude } = node.fields;
  if (!source) reportMissing(action, ['source'], node, place);
  if (!destination) return reportMissing(action, ['destination'], node, place);
  return {
    destination: lowerPath(destination, place),
    exclude: nonEmpty(itemsOf(exclude).map((pattern) => lowerText(pattern, place))),
    ...lowerFileOptions(node.fields, place),
  };
}

export function lowerWrite(node: ActionNode<'write'>, place: Place): WriteAction | undefined {
  const { content, template, syntax, destination, remote, append } = node.fields;
  rejectBoth(
    node,
    'content',
    'template',
    'keep one: `content` is the text itself, `template` a file that holds it',
    place,
  );
  rejectBoth(node, 'content', 'syntax', '`syntax` says how a `template` file is written', place);
  if (!destination) return reportMissing('write', ['destination'], node, place);
  const body = content
    ? { content: lowerOutput(content, place) }
    : template && lowerTemplateFile(template, syntax?.text, place);
  if (!body) return template ? undefined : reportMissing('write', ['content', 'template'], node, place);
  const write: WriteAction = {
    action: 'write',
    ...body,
    destination: lowerPath(destination, place),
    remote: flagOf(remote),
    append: flagOf(append),
    validate: lowerValidate(node.fields.validate, place),
    ...lowerFileOptions(node.fields, place),
  };
  warnOfLocalWrite(node, write, place);
  return write;
}

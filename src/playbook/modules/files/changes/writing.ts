// Gives a file on the host new content.
import { builders } from '../../../../program/builders.ts';
import type { Expr, FileOptions } from '../../../../program/index.ts';
import { Missing, RunError } from '../../../../values/errors.ts';
import { splitWords } from '../../../../values/python/shlex.ts';
import { quoteWord } from '../../../../values/render-script.ts';
import type { ModuleHost, ModuleOption } from '../../definition.ts';
import clockScript from '../looks/clock.sh';
import type { FoundPath } from '../looks/path.ts';
import { runLook } from '../looks/script.ts';
import { ATTRIBUTE_OPTIONS, modeToWrite, ownerToWrite, type PathAttributes } from './attributes.ts';

export const WRITING_OPTIONS: Record<string, ModuleOption> = {
  ...ATTRIBUTE_OPTIONS,
  backup: { type: 'boolean', default: false },
  validate: { type: 'text' },
};

export const WRITING_OPERATIONS = ['file', 'remote_copy'];

export type NewContent = { text: string } | { localPath: string } | { hostPath: string };

const literal = (text: string | undefined): Expr | undefined =>
  text === undefined ? undefined : builders.literal(text);

export const asTaskUser = (host: ModuleHost): Pick<FileOptions, 'sudo'> => ({ sudo: literal(host.sudo) });

/** A link at the path is followed. True if anything changed. */
export async function writeFile(
  host: ModuleHost,
  found: FoundPath,
  content: NewContent,
  attributes: PathAttributes,
  validation?: string,
): Promise<boolean> {
  const mode = await modeToWrite(host, found, attributes.mode);
  const owner = ownerToWrite(found, attributes.owner);
  const validate = validation === undefined ? undefined : validationIn(validation);
  if ('hostPath' in content) {
    const copy = { source: content.hostPath, destination: found.path, mode, owner, validate };
    return (await host.operate('remote_copy', copy)).changed;
  }
  const fields = {
    destination: builders.literal(found.path),
    mode: literal(mode),
    owner: literal(owner),
    validate: validate === undefined ? undefined : [validate],
    ...asTaskUser(host),
  };
  const { changed } = await host.perform(
    'text' in content
      ? { action: 'write', remote: true, content: builders.literal(content.text), ...fields }
      : { action: 'sftp_copy', source: { path: builders.literal(content.localPath) }, embed: false, ...fields },
  );
  return changed;
}

/** The command is words, and no shell code. `%s` in them is the new file. */
function validationIn(command: string): string {
  const words = splitWords(command);
  if (!words) throw new RunError('a quote in `validate` is never closed');
  if (!command.includes('%s')) throw new RunError('`validate` must hold %s, which stands for the new file');
  const spell = (piece: string): string => (piece === '%s' ? '"$1"' : quoteWord(piece === '%%' ? '%' : piece));
  return words
    .map((word) =>
      word
        .split(/(%[s%])/)
        .map(spell)
        .join(''),
    )
    .join(' ');
}

/** Keeps a copy beside a file that is about to change, and gives its path. */
export async function backUp(host: ModuleHost, { path, followed }: FoundPath): Promise<string | undefined> {
  if (!followed || host.isCheck) return undefined;
  const destination = `${path}.${await runLook(host, `back up ${path}`, clockScript)}~`;
  await host.operate('remote_copy', { source: path, destination, preserve: true });
  return destination;
}

export function expectParent({ missingParents }: FoundPath): void {
  const parent = missingParents.at(-1);
  if (parent) throw new Missing(`the folder ${parent} does not exist`, 'make it first, with `file`');
}

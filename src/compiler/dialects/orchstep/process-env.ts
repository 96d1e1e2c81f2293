import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { ScalarNode } from '../../../files/documents/node.ts';
import { isFolder } from '../../../files/is-folder.ts';
import { nameGlob } from '../../../program/glob.ts';
import { DEFAULT_SECRET_ENV } from '../../lower/context.ts';
import { textIn } from '../go-template/document.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import { sliceText } from '../kit/scalars.ts';
import { templateAt } from '../kit/template.ts';
import type { WorkflowPlace } from './context/place.ts';
import { scopeOf } from './context/scope.ts';
import { environmentSettings } from './workflow/environments.ts';
import { settingsAt } from './workflow/load.ts';
import { textAt } from './workflow/survey.ts';

/** The `dotenv` files of the project's configuration, and then the workflow's. */
export function envFiles(place: WorkflowPlace): DraftTable[] {
  const { workflow } = place;
  const ofProject = workflow.configs.toReversed().flatMap(({ fields: { dotenv } }) => {
    const items = dotenv?.kind === 'list' ? dotenv.items : [dotenv];
    return items.filter((item): item is ScalarNode => item?.kind === 'scalar' && item.value !== null);
  });
  return [...ofProject, ...workflow.fields.scalars('dotenv')].flatMap((written) => {
    const optional = written.text.endsWith('?') || undefined;
    const name = optional ? sliceText(written, 0, -1) : written;
    const translated = textIn(name, scopeOf(place));
    if (!translated) return [];
    // A path is relative to the file of its position, and these are relative to the workflow, wherever they are written.
    const { span } = workflow.fields.table;
    const at = name.span.file === span.file ? name.span : span;
    return foldersOf(name.text, !!optional, place).map((folder) => ({
      path: templateAt(at, folder, translated),
      optional,
    }));
  });
}

/** A name with no folder is looked for among the environments first. An optional file may appear in either place after the build. */
function foldersOf(name: string, isOptional: boolean, { workflow }: WorkflowPlace): string[] {
  const folder = textAt(environmentSettings(workflow), 'env_dir') ?? 'environments';
  const pattern = name.replace(/\{\{.*?\}\}/gs, '*');
  const path = resolve(workflow.folder, folder);
  if (pattern.includes('/') || !isFolder(path)) return [''];
  const isThere = readdirSync(path).some((file) => nameGlob(pattern).test(file));
  if (isOptional && !(isThere && pattern === name)) return ['', join(folder, '/')];
  return [isThere ? join(folder, '/') : ''];
}

const POLICY_KEYS = [
  'safe',
  'safe_vars',
  'safe_patterns',
  'sensitive',
  'sensitive_vars',
  'sensitive_patterns',
] as const;

/** The workflow's sensitive names, and those of scc's default patterns that mask no name that it calls safe. */
export function secretNames({ workflow, translation }: WorkflowPlace): Draft {
  const node =
    workflow.fields.get('env_security') ??
    settingsAt(workflow, 'env_security')[0] ??
    settingsAt(workflow, 'env_policy')[0];
  if (!node && translation.secretEnv.size === 0) return undefined;
  const policy = node && translation.fields(node, '`env_security`', POLICY_KEYS);
  const listed = (kind: string): ScalarNode[] =>
    POLICY_KEYS.flatMap((key) => (key.startsWith(kind) && policy?.scalars(key)) || []);
  const safe = listed('safe');
  const sensitive = [...listed('sensitive').map(({ text }) => text), ...translation.secretEnv];
  for (const { text: name, span } of safe) {
    const pattern = sensitive.find((glob) => nameGlob(glob, 'i').test(name));
    if (pattern)
      translation.warn(`${name} stays masked, since it also matches ${pattern}`, 'narrow that pattern', span);
  }
  return [
    ...new Set([
      ...sensitive,
      ...DEFAULT_SECRET_ENV.filter((glob) => !safe.some(({ text }) => nameGlob(glob, 'i').test(text))),
    ]),
  ];
}

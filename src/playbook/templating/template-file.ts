import { existsSync, statSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { isFolder } from '../../files/is-folder.ts';
import { inTag, JinjaError } from '../../jinja/errors.ts';
import { JINJA_TAGS, readHeader, type TagSyntax } from '../../jinja/syntax/settings.ts';
import { parseTemplate } from '../../jinja/syntax/template.ts';
import type { JinjaPart } from '../../jinja/syntax/tree.ts';
import { allParts } from '../../jinja/syntax/walk.ts';
import { newlinesAtEnd } from '../../jinja/template-file.ts';
import { str } from '../../jinja/values/print.ts';
import { isTrue } from '../../jinja/values/take.ts';
import type { JinjaValue } from '../../jinja/values/value.ts';
import { strftime } from '../../values/dates.ts';
import { EndlessTemplate, faultAt } from './errors.ts';
import { Moment } from './filters/moments.ts';
import type { PlayFiles } from './local-files.ts';
import type { VariableSource } from './variable.ts';

/** The options of the `template` module or lookup, by Ansible's names. */
export type TemplateSettings = Map<string, JinjaValue>;

const NEWLINES: Record<string, string> = { '\\n': '\n', '\\r': '\r', '\\r\\n': '\r\n' };

function syntaxOf(settings: TemplateSettings): TagSyntax {
  const delimiters = (name: string, [opening, closing]: string[]): [string, string] => [
    str(settings.get(`${name}_start_string`) ?? opening ?? ''),
    str(settings.get(`${name}_end_string`) ?? closing ?? ''),
  ];
  return {
    value: delimiters('variable', JINJA_TAGS.value),
    statement: delimiters('block', JINJA_TAGS.statement),
    comment: delimiters('comment', JINJA_TAGS.comment),
    trimsBlocks: isTrue(settings.get('trim_blocks') ?? true),
    stripsBlocks: isTrue(settings.get('lstrip_blocks')),
  };
}

/** A template file and all that it includes. The first one's header and settings hold for all. */
export class PlayTemplate {
  readonly #read = new Map<string, { path: string; text: string; parts?: JinjaPart[] }>();
  readonly #folders: string[];
  readonly #newline: string;
  /** Its lookups also find what is beside it. */
  readonly searchPath: string[];
  readonly text: string;
  /** It is encrypted, or one that it has included so far is. */
  isSecret: boolean;

  constructor(
    readonly path: string,
    private readonly settings: TemplateSettings,
    { searchPath, playFolder }: VariableSource,
    private readonly files: PlayFiles,
  ) {
    ({ text: this.text, isSecret: this.isSecret } = files.readText(path));
    this.#read.set(path, { path, text: this.text });
    this.searchPath = [...searchPath, playFolder, dirname(path)];
    this.#folders = this.searchPath.flatMap((folder) => [join(folder, 'templates'), folder]);
    const newline = str(settings.get('newline_sequence') ?? '\n');
    this.#newline = NEWLINES[newline] ?? newline;
  }

  readonly find = (name: string): JinjaPart[] | undefined => {
    const file = this.#read.get(name) ?? this.#include(name);
    if (file) file.parts ??= inTag({ start: 0, length: 0 }, () => this.#parse(file.text, name === this.path), name);
    return file?.parts;
  };

  /** Gives what `render` gives, with as many newlines at its end as the file has. A fault gets its file and line. */
  finished(render: () => string): string {
    try {
      const text = render();
      return text + this.#newline.repeat(Math.max(0, newlinesAtEnd(this.text) - newlinesAtEnd(text)));
    } catch (error) {
      if (!(error instanceof JinjaError) || error instanceof EndlessTemplate) throw error;
      const { path = this.path, text = '' } = this.#read.get(error.template ?? this.path) ?? {};
      const place = `${this.files.shown(path)}:${text.slice(0, error.tag?.start ?? 0).split('\n').length}`;
      // The message could quote the text.
      throw faultAt(place, this.isSecret ? new JinjaError('this encrypted template fails', '', true) : error);
    }
  }

  /** What Ansible tells a template about itself. `managed` is the setting `ansible_managed`. */
  variables(managed: string): Map<string, JinjaValue> {
    const { mtime, uid } = statSync(this.path);
    const owner = uid === process.getuid?.() ? userInfo().username : `${uid}`;
    const fields: Record<string, string> = { host: hostname(), uid: owner, file: this.path };
    const notice = strftime(mtime, managed).replace(/\{(host|uid|file)\}/g, (_, name: string) => fields[name] ?? '');
    return new Map<string, JinjaValue>([
      ['ansible_managed', notice],
      ['template_host', hostname()],
      ['template_uid', owner],
      ['template_path', this.settings.get('src') ?? this.path],
      ['template_fullpath', this.path],
      ['template_destpath', this.settings.get('dest') ?? null],
      ['template_mtime', Moment.local(mtime)],
      ['template_run_date', Moment.local(new Date())],
    ]);
  }

  #include(name: string): { path: string; text: string; parts?: JinjaPart[] } | undefined {
    // As in Jinja, a name cannot lead out of the folders that are searched.
    if (name.split('/').includes('..')) return undefined;
    const path = this.#folders.map((folder) => join(folder, name)).find((each) => existsSync(each) && !isFolder(each));
    if (path === undefined) return undefined;
    const { text, isSecret } = this.files.readText(path);
    this.isSecret ||= isSecret;
    this.#read.set(name, { path, text });
    return this.#read.get(name);
  }

  #parse(text: string, isMain: boolean): JinjaPart[] {
    const { syntax, start } = readHeader(this.text, syntaxOf(this.settings));
    const parts = parseTemplate(text.replace(/\n$/, ''), syntax, isMain ? start : 0);
    for (const part of allParts(parts)) if (part.is === 'text') part.text = part.text.replaceAll('\n', this.#newline);
    return parts;
  }
}

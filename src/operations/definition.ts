import type { Traits } from '../program/traits.ts';

/** What the folder of an operation exports. The schema, the checks, both targets and the manual are made from it. */
export interface Operation {
  /** Its line in the schema and the manual. */
  summary: string;
  /** Further paragraphs for the manual. */
  details?: string[];
  /** Each is a shell variable of the same name in `code`, which is empty when the step leaves the field out. */
  fields: Record<string, OperationField>;
  /** The field that a step's text or list stands for, as in `package: [nginx]`. */
  shortForm?: string;
  /** A step must have exactly one of these fields. */
  needsOneOf?: string[];
  /** A step must have at least one of these fields. */
  needsAnyOf?: string[];
  /** What `code` gives with `result NAME VALUE`, for `steps.NAME`. */
  result: Record<string, ResultField>;
  traits: Pick<Traits, 'reportsChanges'>;
  /**
   * If its check finds nothing to change, a run would do nothing and give the same result, unless the step has one of
   * these fields. So that check may be made ahead, together with those of the steps around it.
   */
  looksAhead?: { unless: string[] };
  /** It tells `output` lines, for `capture` and `extract`. A secret is masked from then on. */
  output?: 'text' | 'secret';
  /** For the preflight. It gets the text of each field that the step gives, as far as that is written out. */
  forecast?(fields: Record<string, string | undefined>): OperationForecast;
  /** Scripts of templates/host/files that `code` runs, by the name of the variable that holds each. */
  scripts?: Record<string, string>;
  /** Its run.sh. */
  code: string;
}

/** What a step may bring about on its host, besides the files that it names. */
export type Provision = 'programs' | 'users' | 'room';

export interface OperationForecast {
  /** Those that `code` cannot do without. Each is a name, or several with `|` between, of which one is enough. */
  programs?: string[];
  provides?: Provision[];
  /** It always asks for all of its `source`. */
  takesWholeSource?: true;
  /** It waits for another host. */
  awaitsHost?: boolean;
}

export interface OperationField {
  /**
   * The host makes a `path` absolute, a `mode` four octal digits, and a `boolean` the word true or false. A `target`
   * is the path that a link holds, so it may stay relative. A `list` is texts, or one text, and arrives as one line an
   * item; it may be empty. An `integer` is not negative. A `duration` arrives as whole seconds, rounded up. A `secret`
   * is text that is masked wherever it would show. A `source` is a local file, folder or glob, which a bundle carries
   * (templates/host/operations/source.sh), or a `path` when the step has `remote: true`. The one `command` is
   * `validate`, which arrives as code that sets its own values. `code` is a command for a file, so its values are
   * written into it, quoted. `permissions` are a `mode`, or chmod's letters.
   */
  type:
    | 'text'
    | 'path'
    | 'target'
    | 'source'
    | 'command'
    | 'code'
    | 'boolean'
    | 'mode'
    | 'permissions'
    | 'owner'
    | 'list'
    | 'integer'
    | 'duration'
    | 'secret';
  help: string;
  choices?: string[];
  /** The host is not given it: the controller uses it to edit a text. */
  editsText?: boolean;
  /** The items of this `list` are globs, which an empty value must not widen. */
  holdsGlobs?: boolean;
  /** It is a table of these texts, each with its help. */
  keys?: Record<string, string>;
  /** The least and the greatest value of an `integer`. */
  range?: [least: number, most: number];
  /** With `onlyWith`, it is required wherever it is allowed. */
  required?: boolean;
  /** It is allowed only while another field has one of these values. `''` stands for that field left out. */
  onlyWith?: { field: string; values: string[] };
}

export interface ResultField {
  /** A list holds strings, each given with `result_item`. */
  type: 'string' | 'integer' | 'boolean' | 'list';
  help: string;
}

/** Such as "`state` directory or file", for messages and the manual. */
export function describeCondition({ field, values }: NonNullable<OperationField['onlyWith']>): string {
  const named = values
    .filter(Boolean)
    .join(', ')
    .replace(/, (?=[^,]*$)/, ' or ');
  return `\`${field}\` ${named}${values.includes('') ? `, or no \`${field}\` at all` : ''}`;
}

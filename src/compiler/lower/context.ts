import type { TemplatePart } from '../../files/documents/node.ts';
import { entriesOf, type ScalarNode } from '../../files/documents/node.ts';
import type { Binding, Expr, RecordAccount, Span } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import type { Message } from '../../values/message.ts';
import type { Value } from '../../values/value.ts';
import type { Expectation } from '../check/contracts.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { Namespaces } from '../namespaces.ts';
import type { ScenarioNode } from '../schema/nodes.ts';
import { Library, type Sequence, type Task } from './library.ts';
import { ShadowingNames } from './names.ts';

export const DEFAULT_SECRET_ENV = ['*PASSWORD*', '*SECRET*', '*TOKEN', '*API_KEY'];

/** Among the env names of a place once `environ` has loaded a file. */
export const ANY_ENV_NAME = '*';

export interface LowerOptions {
  /** Of the inventories, if there are any. */
  emptyGroups?: string[];
  name: string;
  /** The scenario's folder and the working directory, for template files. */
  folder: string;
  cwd: string;
  environment?: string;
  /** Part of the file could not be read, so a missing declaration is no news. */
  incomplete: boolean;
  namespaces?: Namespaces;
  /** `--var`, by canonical name: a defined variable's value, or an input's default. */
  overrides: Map<string, Value>;
  /** For an editor, which offers the imported variables that nothing reads yet. */
  keepsUnreadImports?: boolean;
}

/** A defined variable whose literal text is code when it is used in a command. */
interface Spliceable {
  node: ScalarNode;
  tokens: TemplatePart[];
}

/** What the whole of one lowering shares. */
export class Lowering {
  readonly library: Library;
  readonly namespaces: Namespaces;
  readonly secretEnv: string[];
  readonly expectations = new Map<Expr, Expectation>();
  /** The file's inputs and defined variables, in canonical form. */
  readonly fileNames: Set<string>;
  /** Names whose declarations were refused earlier. */
  readonly refused = new Set<string>();
  readonly spliceable = new Map<string, Spliceable>();
  /** The name of each defined variable, each time that it is spliced. */
  readonly spliced: string[] = [];
  /** Those that were spliced into a step with `hosts`, where a provider's host might have had its own. */
  readonly splicedOnHosts = new Set<string>();
  /** Holes that would have been spliced as code, had the name no other meaning there; each with its name as written. */
  readonly unspliced = new Map<Expr, string>();
  /** Holes taken out of defined variables, so that they are evaluated once wherever the text is spliced. */
  readonly lifted = new Map<string, Binding>();
  /** By selector, since many steps share one and each answer takes a look at every host. */
  readonly hostVariables = new Map<string, Set<string>>();
  stepCount = 0;
  isTooLarge = false;
  /** A step was too broken to lower, so what it would have set or read is not known. */
  hasGaps = false;

  constructor(
    readonly document: ScenarioNode,
    readonly options: LowerOptions,
    readonly diagnostics: Diagnostics,
  ) {
    const { required, defined } = document.fields.variables?.fields ?? {};
    this.fileNames = new Set([...(required?.keys.keys() ?? []), ...(defined?.keys.keys() ?? [])].map(canonicalName));
    const sound = new Set([...entriesOf(required), ...entriesOf(defined)].map(({ key }) => canonicalName(key)));
    for (const name of this.fileNames) if (!sound.has(name)) this.refused.add(name);
    this.secretEnv = document.fields.secret_env?.items.map(({ text }) => text) ?? DEFAULT_SECRET_ENV;
    this.namespaces = options.namespaces ?? new Namespaces();
    this.library = new Library(document, this.namespaces, options.incomplete, diagnostics);
  }

  isImported({ file }: Span): boolean {
    return this.namespaces.imported.has(file);
  }

  report(message: Message, at: Span): undefined {
    this.diagnostics.report(message, at);
  }

  expect(expr: Expr, expected: Expectation): Expr {
    this.expectations.set(expr, expected);
    return expr;
  }
}

export interface NotifiedHandler {
  name: string;
  is: 'task' | 'sequence';
  reference: ScalarNode;
  /** That of a step which notifies it. */
  sudo?: ScalarNode;
  keptBy: RecordAccount[];
}

export interface Notified {
  handlers: Map<string, NotifiedHandler>;
  outer?: Notified;
}

/** Where in the scenario something is being lowered. */
export interface Place {
  readonly lowering: Lowering;
  readonly variables: ShadowingNames;
  readonly env: ShadowingNames;
  /** The variables of the hosts that may run this. */
  readonly hostVariables: ReadonlySet<string>;
  /** It is inside a step with `hosts`. */
  readonly isOnHosts?: boolean;
  /** It is the command of a step with `ready`. */
  readonly keepsRunning?: boolean;
  /** Whom actions on hosts act as, by the nearest step with `sudo`: true for root. */
  readonly sudo?: true | Expr;
  /** That `sudo` as it was written, `false` too. */
  readonly writtenSudo?: ScalarNode;
  /** Gathers what steps notify, up to the end of the nearest step with `hosts` or `rollback`. */
  readonly notified?: Notified;
  /** The handlers that are being expanded, each notified by the one before. */
  readonly handling?: string[];
  /** In a template file: the place that names it, whose file's variables it reads. */
  readonly templateNamedAt?: Span;
  /** The sequences and tasks that are being expanded. */
  readonly callers: readonly (Task | Sequence)[];
}

export const isShadowed = (name: string, place: Place): boolean =>
  place.variables.has(name) || place.hostVariables.has(name);

export const filePlace = (lowering: Lowering): Place => ({
  lowering,
  variables: new ShadowingNames(),
  env: new ShadowingNames(lowering.document.fields.env?.keys.keys()),
  hostVariables: new Set(),
  callers: [],
});

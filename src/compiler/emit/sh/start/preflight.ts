// What a shell bundle's preflight checks. The runtime is in templates/sh/preflight.

import { operationNamed } from '../../../../operations/all.ts';
import {
  type Demand,
  EXCUSES,
  type ForeseenUpload,
  type HostUse,
  type RoutePart,
} from '../../../../preflight/needs.ts';
import { needsOf, writtenForm } from '../../../../preflight/plan.ts';
import type { Entry, Expr, Requirement } from '../../../../program/index.ts';
import { beginsWithPreflight } from '../../../../program/preflight.ts';
import { fileAndLine } from '../../../../program/span.ts';
import { emitConditions } from '../actions/assert.ts';
import { sourceWords } from '../actions/file-words.ts';
import type { Code } from '../expressions/code.ts';
import { quote } from '../words.ts';
import { groupWords } from './step-groups.ts';

export function emitPreflightSetup(code: Code): void {
  const { program } = code.script;
  code.line(`_preflight=run_preflight _begins_with_preflight=${beginsWithPreflight(program) ? '1' : "''"}`);
  code.line(`_excuse_optional=${quote(EXCUSES.optional)} _excuse_provided=${quote(EXCUSES.provided)}`);
  if (!program.requires) return;
  const functions = program.requires.map((each, index) => ({ ...each, name: defineRequirement(each, index, code) }));
  const names = (wanted: boolean): string =>
    quote(functions.flatMap(({ isGeneral = false, name }) => (isGeneral === wanted ? name : [])).join(' '));
  code.run('start_requirements', names(true), names(false));
}

function defineRequirement(requirement: Requirement, index: number, { script }: Code): string {
  const { hosts, at } = requirement;
  const write = (code: Code): void => {
    code.part('hosts', () => (hosts ? code.result(hosts) : code.line("_r=''")));
    code.part('test', () => emitConditions(requirement, 'a requirement is not met', code));
  };
  return script.define(`requirement_${index + 1}`, `${fileAndLine(at)}: requires`, write, at);
}

/** A line for each need: the steps that have it, the way to its hosts, and what it demands of each. */
export function emitNeeds(entry: Entry, code: Code): void {
  const wordsFor = groupWords(entry, code);
  const functions = new NeedFunctions(code);
  for (const { steps, route, isOptional, demand } of needsOf(entry, code.script.program, operationNamed)) {
    code.at = steps[0]?.at;
    const words = [isOptional ? 'may_need' : 'must_have', ...route.flatMap((part) => functions.routeWords(part))];
    code.line(`! any_kept ${wordsFor(steps).join(' ')} || ${[...words, ...functions.demandWords(demand)].join(' ')}`);
  }
}

/** Writes one function for all the parts that are alike. */
class NeedFunctions {
  readonly #names = new Map<string, string>();

  constructor(private readonly outer: Code) {}

  routeWords(part: RoutePart): string[] {
    if ('hosts' in part) return ['for_selected', this.#selector(part.hosts)];
    if ('delegate' in part) return ['for_delegate', this.#selector(part.delegate)];
    const test = (code: Code): void => code.run(code.chain((chain) => chain.condition(part.when)));
    return ['only_if', this.#define('condition', part.when, test), `b${part.is}`];
  }

  demandWords(demand: Demand): string[] {
    if (demand.is === 'selection') return ['note_selected'];
    if (demand.is === 'provision')
      return [demand.isEverywhere ? 'provide_everywhere' : 'provide_on_host', quote(demand.of.join(' '))];
    if (demand.is === 'unknown')
      return [...(demand.check ? ['note_unknown', demand.check] : ['note_unknown_of_run']), quote(demand.text)];
    return [this.#define('use', demand, (code) => this.#emitUse(demand, code))];
  }

  #emitUse({ sudo, isListed, programs, transfer, upload }: HostUse, code: Code): void {
    code.line('want_login');
    if (sudo) {
      const user = sudo === true ? 'strue' : this.#value('user', sudo);
      code.run('want_sudo', user, ...(isListed ? ['listed'] : []));
    }
    // A shell cannot hold a NUL byte, so files travel in base64.
    const all = [...programs, ...(transfer ? ['base64'] : [])];
    if (all.length > 0) code.line(`want_programs ${all.map(quote).join(' ')}`);
    if (upload) code.line(`want_room ${this.#define('upload', upload, (inner) => emitUpload(upload, inner))}`);
  }

  #selector(expr: Expr): string {
    return this.#value('hosts', expr);
  }

  /** A value, or `@` and the function that gives it. */
  #value(role: string, expr: Expr): string {
    const literal = this.outer.script.literal(expr);
    return literal === undefined ? `@${this.#define(role, expr, (code) => code.result(expr))}` : quote(literal);
  }

  #define(role: string, part: object, write: (code: Code) => void): string {
    const { script, at } = this.outer;
    const key = `${role} ${writtenForm([part])}`;
    const name = this.#names.get(key) ?? script.define(`preflight_${role}_${this.#names.size + 1}`, '', write, at);
    this.#names.set(key, name);
    return name;
  }
}

function emitUpload({ source, embed, exclude, destination, isPartial }: ForeseenUpload, code: Code): void {
  const words = [...sourceWords(source, code), quote(`${embed ?? ''}`), destination ? code.text(destination) : "''"];
  code.run('want_upload', ...words, isPartial ? '1' : "''", ...exclude.map((pattern) => code.text(pattern)));
}

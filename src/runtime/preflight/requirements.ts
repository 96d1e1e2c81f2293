// The scenario's `requires`.

import { EXCUSES } from '../../preflight/needs.ts';
import type { Action, Expr, Requirement } from '../../program/index.ts';
import { splitSelector } from '../../program/selector.ts';
import { runsOnHost } from '../../program/walk.ts';
import { UnknownValue } from '../../values/context.ts';
import { HostError, RunError } from '../../values/errors.ts';
import { evaluate } from '../../values/evaluate.ts';
import { toText } from '../../values/text.ts';
import { explainUnmet } from '../actions/assert.ts';
import { actingHost, type Frame, hostFrame, type Run } from '../engine/frame.ts';
import { textIn, valueIn, valuesOf } from '../engine/frame-values.ts';
import type { RunHost } from '../engine/host.ts';
import { lacking, type PreflightFinding, passed } from './findings.ts';

const patternsIn = (frame: Frame, selector: Expr): string[] =>
  [valueIn(frame, selector)].flat().flatMap((pattern) => splitSelector(toText(pattern, 'hosts')));

export class Requirements {
  readonly #general: Requirement[];
  readonly #onHosts: Requirement[];
  readonly #selected = new Map<Requirement, Set<RunHost>>();
  /** The hosts that are known to meet them all. */
  readonly #admitted = new Set<RunHost>();

  constructor(private readonly run: Run) {
    const { requires = [] } = run.program;
    this.#general = requires.filter(({ isGeneral }) => isGeneral);
    this.#onHosts = requires.filter(({ isGeneral }) => !isGeneral);
  }

  /** Those that are about no host and do not hold, and the selectors that are wrong. */
  async generalFaults(): Promise<RunError[]> {
    const { root, program } = this.run;
    const faults: (RunError | undefined)[] = [];
    for (const requirement of this.#general) faults.push(await this.#faultOf(requirement, root));
    for (const requirement of program.providers.length > 0 ? [] : this.#onHosts) {
      const { hosts } = requirement;
      try {
        if (hosts) this.#selected.set(requirement, new Set(this.run.inventory.select(patternsIn(root, hosts)).hosts));
      } catch (error) {
        if (!(error instanceof RunError)) throw error;
        faults.push(new RunError(`requires: ${error.message}`, error.help));
      }
    }
    return faults.flatMap((fault) => fault ?? []);
  }

  /** `excuse` is why it is no fault if the host cannot be asked for its facts. */
  async findingsOn(host: RunHost, excuse: string = EXCUSES.optional): Promise<PreflightFinding[]> {
    const findings: PreflightFinding[] = [];
    for (const requirement of this.#about(host)) {
      const fault = await this.#faultOf(requirement, hostFrame(host, this.run));
      if (fault instanceof HostError) return [...findings, lacking('login', fault, excuse)];
      findings.push(fault ? lacking('requires', fault) : passed('requires'));
    }
    if (findings.every(({ verdict }) => verdict === 'ok')) this.#admitted.add(host);
    return findings;
  }

  /** Fails an action that is for a host, or on one, that does not meet them. */
  async admit(action: Action, frame: Frame): Promise<void> {
    const actsOn = runsOnHost(action) ? actingHost(frame) : undefined;
    for (const host of new Set([frame.host, actsOn])) {
      if (!host || host.isUnknown || this.#admitted.has(host)) continue;
      const faults: RunError[] = [];
      for (const requirement of this.#about(host)) {
        const fault = await this.#faultOf(requirement, { ...hostFrame(host, this.run), signal: frame.signal });
        if (fault) faults.push(fault);
        if (fault instanceof HostError) break;
      }
      const unmet = faults.filter((fault) => !(fault instanceof HostError));
      if (unmet.length > 0) throw new RunError(`${host.name}: ${unmet.map(({ message }) => message).join('\n')}`);
      if (faults.length === 0) this.#admitted.add(host);
      // An action elsewhere may be what starts the host.
      else if (host === actsOn) throw faults[0];
    }
  }

  #about(host: RunHost): Requirement[] {
    const { root, inventory } = this.run;
    return this.#onHosts.filter((requirement) => {
      if (!requirement.hosts) return true;
      const selected = this.#selected.get(requirement);
      return selected ? selected.has(host) : inventory.match(patternsIn(root, requirement.hosts)).hosts.includes(host);
    });
  }

  async #faultOf(requirement: Requirement, frame: Frame): Promise<RunError | undefined> {
    await this.run.facts?.gatherFor(requirement, frame);
    // Not through `valueIn`, by which a resumed run would get what the earlier run saw.
    const values = valuesOf(frame);
    try {
      const unmet = explainUnmet(requirement, {
        value: (expr) => evaluate(expr, values),
        values,
        masker: this.run.masker,
      });
      if (unmet === undefined) return undefined;
      return new RunError(
        `${requirement.message ? textIn(frame, requirement.message) : 'a requirement is not met'}: ${unmet}`,
      );
    } catch (error) {
      if (error instanceof RunError) return error;
      // In a check, after a change that it left unmade.
      if (error instanceof UnknownValue) return undefined;
      throw error;
    }
  }
}

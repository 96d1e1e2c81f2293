import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { canonicalName } from '../../../../program/name.ts';
import { flattened } from '../../../model/run/tree.ts';
import type { Definition, Fact, OutlineStep } from '../../api.ts';
import { Graph } from './graph.tsx';

const keyOf = ({ kind, name }: Definition): string => `${kind} ${name}`;

const runs = ({ uses, action }: OutlineStep, { kind, name }: Definition): boolean =>
  uses === canonicalName(name) && (kind === 'sequence') === (action === 'steps' || action === 'sequence');

/** The entry point's graph, beside what is selected in it and the scenario's tasks and sequences. */
export function Explorer({ steps, definitions }: { steps: OutlineStep[]; definitions: Definition[] }): VNode {
  const [selected, select] = useState(steps[0]?.id);
  const all = flattened(steps).map(({ step }) => step);
  const step = all.find(({ id }) => id === selected);
  const definition = definitions.find((each) => keyOf(each) === selected);
  const isMarked = (each: OutlineStep): boolean => (definition ? runs(each, definition) : each.id === selected);
  const labels = (some: OutlineStep[]): string => some.map(({ label }) => label).join('\n');
  const needs = labels(all.filter(({ id }) => step?.needs?.includes(id)));
  const used = step && definitions.find((each) => runs(step, each));

  return (
    <div class="explorer">
      <Graph steps={steps} isMarked={isMarked} onPick={({ id }) => select(id)} />
      <aside aria-label="Details">
        {step && (
          <Details
            title={step.label}
            source={step.source}
            facts={[[used?.kind === 'task' ? 'task' : '', used?.name ?? ''], ...step.facts, ['needs', needs]]}
          />
        )}
        {definition && (
          <Details
            title={definition.name}
            source={definition.source}
            facts={[...definition.facts, ['run by', labels(all.filter(isMarked))]]}
          />
        )}
        {(['task', 'sequence'] as const).map((kind) => {
          const some = definitions.filter((each) => each.kind === kind);
          return (
            some.length > 0 && (
              <nav key={kind} aria-label={`${kind}s`}>
                <h2>{kind}s</h2>
                {some.map((each) => (
                  <button
                    key={each.name}
                    type="button"
                    class="quiet"
                    aria-pressed={each === definition}
                    onClick={() => select(keyOf(each))}
                  >
                    {each.name}
                  </button>
                ))}
              </nav>
            )
          );
        })}
      </aside>
    </div>
  );
}

function Details({ title, source, facts }: { title: string; source: string; facts: Fact[] }): VNode {
  return (
    <div class="details">
      <h3>{title}</h3>
      <p class="hint">{source}</p>
      <dl>
        {facts
          .filter(([name, text]) => name && text)
          .map(([name, text]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd class="code">{text}</dd>
            </div>
          ))}
      </dl>
    </div>
  );
}

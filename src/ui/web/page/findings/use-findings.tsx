import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ApiFault, FindingsView } from '../../api.ts';
import { call } from '../client.ts';
import type { LiveRun } from '../use-run.ts';
import { Changes } from './changes.tsx';
import { History } from './history.tsx';
import { Preflight, Recap } from './host-tables.tsx';
import { Reversals } from './reversals.tsx';

export interface FindingsTabs {
  findings?: FindingsView;
  panels: Record<string, VNode>;
  /** The one that the operator most needs, if that is not the grid. */
  lead?: string;
}

/** What a run has found on the hosts, as tabs beside its grid. There are none until it has ended. */
export function useFindings(run: LiveRun, onFault: (fault: ApiFault) => void): FindingsTabs {
  const [findings, setFindings] = useState<FindingsView>();
  const hasEnded = run.result !== undefined;
  useEffect(() => {
    if (hasEnded) call('findings', { run: run.id }).then(setFindings, onFault);
  }, [hasEnded]);
  if (!findings) return { panels: {} };

  const { preflight, changes, reversals, history, recap } = findings;
  const isCheck = run.kind === 'check';
  const isUndo = run.kind === 'undo' || run.kind === 'undo-check';
  const reversalTab = isUndo ? 'Undo' : 'Rollback';
  const hasChanges = isCheck ? changes.length > 0 : changes.some(({ steps }) => steps.length > 0);
  const contents: Record<string, VNode | false | undefined> = {
    Preflight: preflight && preflight.hosts.length + preflight.unknown.length > 0 && <Preflight {...preflight} />,
    Changes: hasChanges && <Changes groups={changes} isCheck={isCheck} hasRollback={reversals.length > 0} />,
    [reversalTab]: reversals.length > 0 && <Reversals hosts={reversals} isForeseen={run.kind === 'undo-check'} />,
    History: history && <History hosts={history} />,
    Recap: recap && <Recap hosts={recap} />,
  };
  const panels = Object.entries(contents).flatMap(([name, content]): [string, VNode][] =>
    content ? [[name, framed(name, content)]] : [],
  );
  const urgent = [reversalTab, 'History', isCheck && 'Changes', run.state.plan.length === 0 && 'Preflight'];
  const lead = urgent.find((name): name is string => Boolean(name && contents[name]));
  return { findings, panels: Object.fromEntries(panels), lead };
}

const framed = (name: string, content: VNode): VNode => (
  // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which a keyboard must be able to do
  <section key={name} class="findings" aria-label={name} tabIndex={0}>
    {content}
  </section>
);

import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { type ApiFault, isSameChoice, type Start } from '../api.ts';
import { Chooser } from './choose/chooser.tsx';
import { call } from './client.ts';
import { Explorer } from './explore/explorer.tsx';
import { Hosts } from './explore/hosts.tsx';
import { Problems } from './explore/problems.tsx';
import { Variables } from './explore/variables.tsx';
import { Sidebar, type StartRun } from './form/sidebar.tsx';
import { Header } from './header.tsx';
import { Dialog } from './parts/dialog.tsx';
import { Fault } from './parts/fault.tsx';
import { Tabs } from './parts/tabs.tsx';
import { PromptCard } from './run/prompt.tsx';
import { RunView } from './run/run-view.tsx';
import { verdictOf } from './run/summary.tsx';
import { useRun } from './use-run.ts';
import { useScenario } from './use-scenario.ts';
import { neverBegan, useStoppedRun } from './use-stopped-run.ts';

export function App({ start }: { start: Start }): VNode {
  const [fault, setFault] = useState<ApiFault>();
  const [isChoosing, setChoosing] = useState(false);
  const [wanted, setTab] = useState('Steps');
  const scenario = useScenario(start.choice, setFault);
  const { run, lost, refresh } = useRun();
  const { view, values } = scenario;
  const stopped = useStoppedRun(view?.choice, run);
  // The stopped run stays in view, with the reason, in place of a Resume that was refused.
  const refused =
    stopped && run?.resumption && neverBegan(run) && isSameChoice(run.choice, stopped.choice) ? run : undefined;
  const isRunning = run !== undefined && !run.result;
  const hasErrors = view !== undefined && !view.runnable;
  const isLaunching = useRef(false);

  useEffect(() => run && setTab('Run'), [run?.id]);
  useEffect(() => setFault(undefined), [run?.id, isRunning]);
  useEffect(() => {
    if (stopped && !run && !hasErrors) setTab('Stopped run');
  }, [stopped?.id]);
  useEffect(() => {
    if (hasErrors && !isRunning) setTab('Problems');
  }, [hasErrors]);
  useEffect(() => {
    document.title = [run && verdictOf(run), view?.name, 'scc'].filter(Boolean).join(' · ');
  });

  const launch: StartRun = async (options) => {
    if (!view || isLaunching.current) return;
    isLaunching.current = true;
    setFault(undefined);
    await call('run', { ...view.choice, values, revision: view.revision, ...options }).then(refresh, (refusal) => {
      setFault(refusal);
      scenario.readAgain();
    });
    isLaunching.current = false;
  };
  const chooser = (
    <Chooser
      cwd={start.cwd}
      current={view?.choice.file}
      onChoose={(choice) => {
        setChoosing(false);
        if (!isRunning) setTab('Steps');
        scenario.open(choice);
      }}
    />
  );
  const panels: Record<string, VNode | undefined> = {
    Run:
      run && view && !refused ? (
        <RunView
          key={run.id}
          run={run}
          form={{ ...view.choice, values, revision: view.revision }}
          onFault={setFault}
          launch={isSameChoice(run.choice, view.choice) ? launch : undefined}
        />
      ) : undefined,
    'Stopped run': stopped && view && (
      <RunView
        key={stopped.id}
        run={stopped}
        refused={refused}
        form={{ ...view.choice, values, revision: view.revision }}
        onFault={setFault}
        launch={isRunning ? undefined : launch}
      />
    ),
    Steps: view?.runnable && <Explorer key={JSON.stringify(view.choice)} {...view.runnable} />,
    Variables: view?.runnable && !view.isPlaybook ? <Variables {...scenario.variables} /> : undefined,
    Inventory: view?.inventory.hosts.length ? <Hosts inventory={view.inventory} /> : undefined,
    Problems: view?.problems.length ? <Problems problems={view.problems} /> : undefined,
  };
  const names = Object.keys(panels).filter((name) => panels[name]);
  const tab = names.includes(wanted) ? wanted : (names.find((name) => name !== 'Run') ?? 'Run');

  return (
    <div class="app">
      <Header start={start} view={view} onOpen={() => setChoosing(true)} />
      {(lost ?? fault) && <Fault fault={lost ?? fault} onClose={lost ? undefined : () => setFault(undefined)} />}
      {view ? (
        <div class={lost ? 'workspace stale' : 'workspace'}>
          <Sidebar key={view.choice.file} {...{ start, scenario, view, isRunning, launch }} />
          <main>
            <Tabs
              label="Views"
              names={names}
              current={tab}
              onPick={setTab}
              counts={{ Problems: view.problems.length }}
            />
            {run?.prompt && <PromptCard key={run.prompt.id} run={run.id} prompt={run.prompt} cwd={start.cwd} />}
            <section class="panel" role="tabpanel" aria-label={tab}>
              {panels[tab]}
            </section>
          </main>
        </div>
      ) : (
        <main class="welcome">
          {scenario.loading ? (
            <p class="empty">Reading the scenario…</p>
          ) : (
            <div class="sheet">
              <h1>Open a scenario</h1>
              {chooser}
            </div>
          )}
        </main>
      )}
      {isChoosing && (
        <Dialog title="Open a scenario" onClose={() => setChoosing(false)}>
          {chooser}
        </Dialog>
      )}
    </div>
  );
}

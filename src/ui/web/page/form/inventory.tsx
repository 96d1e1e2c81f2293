import type { VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { VaultState } from '../../../model/scenario/form-vault.ts';
import type { InventorySummary } from '../../../model/scenario/inventory-summary.ts';
import type { ApiFault, ScenarioView } from '../../api.ts';
import { FileBrowser } from '../choose/browser.tsx';
import { call, pathFromCwd, saveAs } from '../client.ts';
import { Dialog } from '../parts/dialog.tsx';

interface InventoryFieldProps {
  view: ScenarioView;
  cwd: string;
  onChange(inventories: string[]): void;
}

const WITHOUT_ONE: Record<InventorySummary['kind'], string> = {
  site: 'This scenario takes its hosts from an inventory.',
  playbook: 'Without one, there is only this machine.',
  scenario: "One that you choose takes the place of the scenario's own.",
};

const VAULT_NOTES: Record<VaultState, string> = {
  locked: 'Some of the data is encrypted with Ansible Vault.',
  wrong: 'No password given so far opens all of the data.',
  untried: 'The run will try it.',
  open: 'Unlocked, until scc stops.',
};

/** The choice that `-i` makes on the command line. A scenario that has no use for hosts gets none. */
export function InventoryField({ view, cwd, onChange }: InventoryFieldProps): VNode | null {
  const { kind, hosts, groups, template, vault } = view.inventory;
  const chosen = view.choice.inventories ?? [];
  const [isOpen, setOpen] = useState(false);
  const id = useId();
  if (kind === 'scenario' && view.runnable && hosts.length + chosen.length === 0 && !vault) return null;

  function add(inventory: string): void {
    setOpen(false);
    onChange([...chosen.filter((each) => each !== inventory), inventory]);
  }
  const found = [counted(hosts.length, 'host'), groups.length > 0 && counted(groups.length, 'group')];
  return (
    <>
      <fieldset class="inventory" aria-labelledby={id}>
        <div class="row">
          <span id={id}>Inventory</span>
          <span class="spring" />
          <button type="button" aria-label="Add an inventory" onClick={() => setOpen(true)}>
            {chosen.length > 0 ? 'Add…' : 'Choose…'}
          </button>
        </div>
        {chosen.map((each) => (
          <div key={each} class="row chosen">
            <span class="code spring">{pathFromCwd(each, cwd)}</span>
            <button
              type="button"
              class="quiet"
              aria-label={`Remove ${pathFromCwd(each, cwd)}`}
              onClick={() => onChange(chosen.filter((other) => other !== each))}
            >
              ×
            </button>
          </div>
        ))}
        <output class="hint">
          {hosts.length > 0 && found.filter(Boolean).join(', ')}
          {hosts.length > 0 && chosen.length === 0 && ", the scenario's own"}
          {hosts.length + chosen.length === 0 && WITHOUT_ONE[kind]}
          {chosen.length > 1 && ' (a later inventory wins)'}
        </output>
        {template && chosen.length === 0 && (
          <button type="button" class="link" onClick={() => saveAs('hosts.ini', template)}>
            Save one to fill in
          </button>
        )}
      </fieldset>
      {vault && <VaultField file={view.choice.file} state={vault} onGiven={() => onChange(chosen)} />}
      {isOpen && (
        <Dialog title="Choose an inventory" onClose={() => setOpen(false)}>
          <p class="hint">
            A file, a folder, or hosts typed as a list: <code>web1,root@192.0.2.7:2222,</code>
          </p>
          <FileBrowser folder={cwd} files="all" takesHostList onPick={add} />
        </Dialog>
      )}
    </>
  );
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function VaultField({ file, state, onGiven }: { file: string; state: VaultState; onGiven(): void }): VNode {
  const [password, setPassword] = useState('');
  const [fault, setFault] = useState<ApiFault>();
  const id = useId();
  function give(): void {
    if (!password) return;
    setPassword('');
    setFault(undefined);
    call('vault', { file, password }).then(onGiven, setFault);
  }
  const isWrong = state === 'wrong' || fault !== undefined;
  return (
    <div class="field">
      <label for={id}>Vault password</label>
      <div class="with-button">
        <input
          id={id}
          type="password"
          autocomplete="off"
          aria-describedby={`${id}-note`}
          value={password}
          onInput={(event) => setPassword(event.currentTarget.value)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter') return;
            // With Ctrl it would start a run that has no password yet.
            event.stopPropagation();
            give();
          }}
        />
        <button type="button" onClick={give}>
          Unlock
        </button>
      </div>
      <p id={`${id}-note`} class={isWrong ? 'problem-text' : 'hint'} role={isWrong ? 'alert' : 'status'}>
        {fault?.message ?? VAULT_NOTES[state]}
      </p>
    </div>
  );
}

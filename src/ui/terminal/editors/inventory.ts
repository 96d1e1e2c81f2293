import { expandHome } from '../../../files/home.ts';
import type { OpenedScenario, ScenarioChoice } from '../../model/scenario/scenario.ts';
import { choiceField, FieldEditor } from './field.ts';

type HostsChoice = Required<Pick<ScenarioChoice, 'inventories' | 'vaultPasswords'>>;

/** The faults of a scenario that is written for hosts which only `-i` can give it. */
const LACKS_HOSTS = ['E520', 'E525'];

const FALLBACKS = { site: 'required', playbook: 'only this machine', scenario: "the scenario's own" };

/** The form's inventories, one a row and a spare one, and the Vault password. They count once they have been read. */
export class InventoryEditors {
  readonly #sources: FieldEditor[];
  readonly #password: FieldEditor[];

  constructor(private readonly scenario: OpenedScenario) {
    const { kind, given, vault } = scenario.inventory;
    const description = 'A file, a folder, or a list such as web1,web2. Where two differ, the later one wins.';
    const source = (text: string, index: number): FieldEditor => {
      const [label, fallback] = index === 0 ? ['Inventory', FALLBACKS[kind]] : ['  and', 'optional'];
      const about = { name: `#inventory ${index}`, control: 'path', description, fallback } as const;
      return new FieldEditor(choiceField(label, [], '', about), text);
    };
    this.#sources = hasChoice(scenario) ? [...given, ''].map(source) : [];
    const password = choiceField('Vault password', [], '', { control: 'secret', secret: true, fallback: 'none' });
    this.#password = vault ? [new FieldEditor(password, scenario.vault.typed[0])] : [];
  }

  get editors(): FieldEditor[] {
    return [...this.#sources, ...this.#password];
  }

  get choice(): HostsChoice {
    const texts = (editors: FieldEditor[]): string[] => editors.map(({ text }) => text).filter((text) => text.trim());
    return { inventories: texts(this.#sources).map((text) => expandHome(text)), vaultPasswords: texts(this.#password) };
  }

  /** The hosts that the form shows are not those of what has been typed. */
  get isUnread(): boolean {
    const { inventory, vault } = this.scenario;
    const inventories = inventory.given.map((text) => expandHome(text));
    const read: HostsChoice = { inventories, vaultPasswords: inventory.vault ? vault.typed : [] };
    return JSON.stringify(this.choice) !== JSON.stringify(read);
  }
}

const hasChoice = ({ inventory, document, diagnostics }: OpenedScenario): boolean =>
  inventory.kind !== 'scenario' ||
  inventory.given.length > 0 ||
  document?.keys.has('inventory') ||
  diagnostics.some(({ code }) => LACKS_HOSTS.includes(code));

import type { PlayOutline } from '../../../playbook/outline.ts';
import type { PlayHost, TaskPlace } from '../shared/state.ts';

export async function refuseWhatLacks(_plays: PlayOutline[], _hosts: PlayHost[], _place: TaskPlace): Promise<void> {}

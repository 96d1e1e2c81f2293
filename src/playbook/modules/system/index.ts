import type { PlayModule } from '../definition.ts';
import { takingTurns } from '../turns.ts';
import { authorizedKey } from './authorized-key.ts';
import { cron } from './cron.ts';
import { getent } from './getent.ts';
import { git } from './git.ts';
import { group } from './group.ts';
import { hostname } from './hostname.ts';
import { mount } from './mount.ts';
import { reboot } from './reboot.ts';
import { service, systemd } from './service.ts';
import { serviceFacts } from './service-facts.ts';
import { sysctl } from './sysctl.ts';
import { timezone } from './timezone.ts';
import { user } from './user.ts';
import { waitFor } from './wait-for.ts';

export const SYSTEM_MODULES: Record<string, PlayModule> = {
  authorized_key: takingTurns(authorizedKey),
  cron: takingTurns(cron),
  getent,
  git,
  group,
  hostname,
  mount: takingTurns(mount),
  reboot,
  service,
  service_facts: serviceFacts,
  sysctl: takingTurns(sysctl),
  systemd,
  systemd_service: systemd,
  timezone,
  user,
  wait_for: waitFor,
};

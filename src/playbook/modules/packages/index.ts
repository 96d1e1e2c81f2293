import type { PlayModule } from '../definition.ts';
import { takingTurns } from '../turns.ts';
import { apk } from './apk.ts';
import { apt } from './apt.ts';
import { aptKey } from './apt-key.ts';
import { aptRepository } from './apt-repository.ts';
import { debconf } from './debconf.ts';
import { dnf, yum } from './dnf.ts';
import { dpkgSelections } from './dpkg-selections.ts';
import { anyPackage } from './package.ts';
import { packageFacts } from './package-facts.ts';
import { pip } from './pip.ts';
import { rpmKey } from './rpm-key.ts';
import { yumRepository } from './yum-repository.ts';

export const PACKAGE_MODULES: Record<string, PlayModule> = {
  apk,
  apt,
  apt_key: aptKey,
  apt_repository: takingTurns(aptRepository),
  debconf,
  dnf,
  dpkg_selections: dpkgSelections,
  package: anyPackage,
  package_facts: packageFacts,
  pip,
  rpm_key: rpmKey,
  yum,
  yum_repository: takingTurns(yumRepository),
};

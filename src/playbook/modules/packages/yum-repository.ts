import { Missing, RunError } from '../../../values/errors.ts';
import type { ModuleOption, ModuleOptions, PlayModule } from '../definition.ts';
import { ATTRIBUTE_OPTIONS, ATTRIBUTES_LACKING, attributesIn, settleAttributes } from '../files/changes/attributes.ts';
import { WRITING_OPERATIONS } from '../files/changes/writing.ts';
import { rewriteText } from '../files/edits/rewrite.ts';
import { hostPath, lookAt } from '../files/looks/path.ts';
import { currentText } from '../system/look.ts';
import { readSections, spellSections } from './repo-file.ts';

const ofType = (type: ModuleOption['type'], names: string): Record<string, ModuleOption> =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, { type }]));

/** Each becomes a key of the same name in the repository's section. */
const SETTINGS: Record<string, ModuleOption> = {
  ...ofType(
    'boolean',
    `async enabled enablegroups gpgcheck keepalive module_hotfixes protect repo_gpgcheck s3_enabled
     skip_if_unavailable ssl_check_cert_permissions`,
  ),
  ...ofType('list', 'baseurl exclude gpgkey includepkgs'),
  ...ofType(
    'text',
    `bandwidth cost deltarpm_metadata_percentage deltarpm_percentage gpgcakey include metadata_expire metalink
     mirrorlist mirrorlist_expire priority proxy proxy_username retries throttle timeout ui_repoid_vars username`,
  ),
  failovermethod: { type: 'text', choices: ['roundrobin', 'priority'] },
  http_caching: { type: 'text', choices: ['all', 'packages', 'none'] },
  ip_resolve: { type: 'text', choices: ['4', '6', 'IPv4', 'IPv6', 'whatever'] },
  keepcache: { type: 'text', choices: ['0', '1'] },
  metadata_expire_filter: {
    type: 'text',
    choices: ['never', 'read-only:past', 'read-only:present', 'read-only:future'],
  },
  password: { type: 'text', isSecret: true },
  proxy_password: { type: 'text', isSecret: true },
  sslcacert: { type: 'text', aliases: ['ca_cert'] },
  sslclientcert: { type: 'text', aliases: ['client_cert'] },
  sslclientkey: { type: 'text', aliases: ['client_key'] },
  sslverify: { type: 'boolean', aliases: ['validate_certs'] },
};

export const yumRepository: PlayModule = {
  options: {
    name: { type: 'text', isRequired: true },
    description: { type: 'text' },
    state: { type: 'text', choices: ['absent', 'present'], default: 'present' },
    file: { type: 'text' },
    reposdir: { type: 'path', default: '/etc/yum.repos.d' },
    ...ATTRIBUTE_OPTIONS,
    ...SETTINGS,
  },
  lacks: ATTRIBUTES_LACKING,
  operations: WRITING_OPERATIONS,
  async run(options, host) {
    const [repo = '', state = '', file] = ['name', 'state', 'file'].map(options.text);
    const folder = await hostPath(options, 'reposdir', host);
    const section = state === 'present' ? sectionOf(options) : undefined;
    const found = await lookAt(host, folder);
    if (!found.followed) throw new Missing(`the folder ${folder} does not exist`);
    const path = `${folder}/${file ?? repo}.repo`;
    const old = await currentText(host, path);
    const sections = readSections(old ?? '', path);
    const before = spellSections(sections, 'sorted');
    sections.delete(repo);
    if (section) sections.set(repo, section);

    if (sections.size === 0) {
      const changed = before !== '' && (await host.operate('file', { path, state: 'absent' })).changed;
      return { changed, repo, state };
    }
    const attributes = attributesIn(options, found);
    if (spellSections(sections, 'sorted') === before)
      return { changed: await settleAttributes(host, { path }, attributes), repo, state };
    const { changed } = await rewriteText(host, path, () => spellSections(sections, 'as they come'), attributes);
    return { changed, repo, state };
  },
};

function sectionOf(options: ModuleOptions): Map<string, string> {
  const description = options.text('description');
  if (description === undefined) throw new RunError('`yum_repository` needs the option `description`');
  if (!['baseurl', 'metalink', 'mirrorlist'].some((name) => options.all.has(name)))
    throw new RunError('`yum_repository` needs `baseurl`, `metalink` or `mirrorlist`');
  const names = [...Object.keys(SETTINGS).filter((name) => options.all.has(name)), 'name'].sort();
  return new Map(names.map((name) => [name, name === 'name' ? description : settingText(name, options)]));
}

function settingText(name: string, options: ModuleOptions): string {
  const type = SETTINGS[name]?.type;
  if (type === 'boolean') return options.flag(name) ? '1' : '0';
  if (type === 'list') return options.texts(name)?.join(name === 'baseurl' || name === 'gpgkey' ? '\n' : ' ') ?? '';
  return options.text(name) ?? '';
}

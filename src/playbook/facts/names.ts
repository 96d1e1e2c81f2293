/** Ansible gathers these, and scc does not. They are named without `ansible_`. */
const LACKING = ['devices', 'device_links', 'lvm', 'python', 'python_version'];

/** Whether this is a fact of Ansible's that scc never gathers. */
export const lackingFact = (name: string): boolean => LACKING.includes(name.replace(/^ansible_/, ''));

import { openTmux } from '../../test/support/tmux.mjs';
import { SCC, withShop } from './shop.mjs';
import { writePicture } from './svg.mjs';

const SIZE = { columns: 88, rows: 18 };

const linesOf = async (terminal) => (await terminal.screen('-e', '-N')).split('\n').slice(0, -1);

await withShop(async (folder) => {
  const argv = [process.execPath, SCC, 'interpret', 'deploy', '--tui', '--var', 'version=2.5.0'];
  const terminal = await openTmux(argv, { cwd: folder, env: { HOME: folder }, ...SIZE });
  try {
    await terminal.sees('Version');
    await terminal.press('C-t');
    await terminal.sees('a apply');
    const check = await linesOf(terminal);
    await terminal.tmux('resize-window', '-y', '28');
    await terminal.press('a');
    await terminal.sees('run again');
    const description =
      'scc interpret --tui: a check, and then its run, in which one host of three failed and was rolled back';
    writePicture('tui', description, [...check, '', ...(await linesOf(terminal))], SIZE.columns);
  } finally {
    await terminal.close();
  }
});

import { openTmux } from '../../test/support/tmux.mjs';
import { SCC, withShop } from './shop.mjs';
import { writePicture } from './svg.mjs';

const SIZE = { columns: 88, rows: 30 };

await withShop(async (folder) => {
  const argv = [process.execPath, SCC, 'interpret', 'deploy', '--tui', '--var', 'version=2.5.0'];
  const terminal = await openTmux(argv, { cwd: folder, env: { HOME: folder }, ...SIZE });
  try {
    await terminal.sees('Version');
    await terminal.press('Enter');
    await terminal.sees('run again');
    const lines = (await terminal.screen('-e', '-N')).split('\n').slice(0, SIZE.rows);
    writePicture('tui', 'scc interpret --tui, after one host of three failed and was rolled back', lines, SIZE.columns);
  } finally {
    await terminal.close();
  }
});
